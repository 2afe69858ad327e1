using Identity.PhcHasher.Cli.Settings;

namespace Identity.PhcHasher.Cli.Tuning;

/// <summary>
/// An algorithm's costs from the OWASP minimum up: memory first and passes second, as RFC 9106 advises.
/// </summary>
internal static class Ladder
{
    // With this many passes OWASP accepts the least memory that it accepts at all.
    private const int EnoughPasses = 10;

    /// <param name="algorithm">The algorithm.</param>
    /// <param name="memoryMiB">The most that one hash may hold.</param>
    /// <param name="isAccepted">Asks the library, which knows the minimums and the limits.</param>
    /// <returns>In rising order; empty if nothing fits.</returns>
    public static List<Rung> Build(string algorithm, int memoryMiB, Func<Rung, bool> isAccepted)
    {
        var (memories, counts) = CostNumber.SectionOf(algorithm) switch
        {
            nameof(HashPolicy.Argon2) => (MemorySteps(), RoundNumbers(1, 1000)),
            nameof(HashPolicy.Scrypt) => (MemorySteps().Where(int.IsPow2), RoundNumbers(1, 1000)),
            nameof(HashPolicy.Bcrypt) => ([0], Enumerable.Range(4, 28)),
            _ => ([0], RoundNumbers(100_000, 100_000_000)),
        };
        memories = memories.Where(memory => memory <= memoryMiB);
        var knee = memories.Reverse()
            .SelectMany(memory => counts.TakeWhile(count => memory == 0 || count <= EnoughPasses)
                .Select(count => new Rung(algorithm, memory, count)))
            .FirstOrDefault(isAccepted);
        return knee is null ? [] :
        [
            .. memories.Where(memory => memory < knee.MemoryMiB).Select(memory => knee with { MemoryMiB = memory })
                .Where(isAccepted),
            .. counts.Where(count => count >= knee.Count).Select(count => knee with { Count = count })
                .TakeWhile(isAccepted),
        ];
    }

    /// <summary>The highest rung that was measured to be within the time, or else the lowest of all.</summary>
    public static async Task<(Rung Rung, TimeSpan Time)> ClimbAsync(
        List<Rung> rungs, TimeSpan allowed, Func<Rung, Task<TimeSpan>> measure)
    {
        var (best, tooSlow) = (0, rungs.Count);
        var bestTime = await measure(rungs[0]);
        var (last, lastTime) = (0, bestTime);
        while (bestTime <= allowed && best + 1 < tooSlow)
        {
            // Time grows about as work does, so each measurement says where to try next.
            var affordable = rungs[last].Work * (allowed / lastTime);
            last = Math.Clamp(rungs.FindLastIndex(rung => rung.Work <= affordable), best + 1, tooSlow - 1);
            lastTime = await measure(rungs[last]);
            (best, bestTime, tooSlow) = lastTime <= allowed ? (last, lastTime, tooSlow) : (best, bestTime, last);
        }

        return (rungs[best], bestTime);
    }

    // Sixteen steps to each doubling.
    private static IEnumerable<int> MemorySteps()
    {
        for (var mib = 1; mib <= 1 << 20; mib += 1 << Math.Max(int.Log2(mib) - 4, 0))
        {
            yield return mib;
        }
    }

    // Those of two significant digits.
    private static IEnumerable<int> RoundNumbers(int first, int last)
    {
        for (var number = first; number <= last; number += (int)Math.Pow(10, Math.Max($"{number}".Length - 2, 0)))
        {
            yield return number;
        }
    }
}
