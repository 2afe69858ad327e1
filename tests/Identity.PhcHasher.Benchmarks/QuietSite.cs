using System.Text.Json;
using Identity.PhcHasher.Hashing;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>
/// A check after 40 idle seconds, beside the next one. Each contender has a process of its own. They wait together,
/// and take turns so far apart that a host has taken back the memory which the one before has freed.
/// </summary>
internal static class QuietSite
{
    public const string Command = "after-idling";

    private const string Ours = "ours";
    private const int Checks = 5;
    private const double MostRatio = 1.3;

    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(40);

    private static readonly OrderedDictionary<string, Action> Contenders = new()
    {
        [Ours] = () => Measure(new StoredHash(new()).Verify),
        ["ours, nothing kept"] = () => MeasureWithoutKeeping(new SystemPages()),
        ["the same, on huge pages"] = () => MeasureWithoutKeeping(new HugePages()),
        ["libsodium"] = () => Measure(new Argon2Contenders(memoryMiB: 64, passes: 3).Libsodium, Release),
        ["Identity's built-in hasher"] = () => Measure(Stock()),
    };

    public static void Print()
    {
        Console.WriteLine($"\nAfter {Idle.TotalSeconds} idle seconds, and the next check: medians of {Checks}");
        Task<string>[] children = [.. Contenders.Keys.Select((name, turn) => RunAsync(name, turn))];
        foreach ((string name, Task<string> child) in Contenders.Keys.Zip(children))
        {
            double[][] pairs = JsonSerializer.Deserialize<double[][]>(child.Result)!;
            double first = Rounds.Median(pairs.Select(pair => pair[0]));
            double next = Rounds.Median(pairs.Select(pair => pair[1]));
            string verdict = first / next <= MostRatio ? "reached" : "MISSED";
            string target = name == Ours ? $"  target {MostRatio:F2}: {verdict}" : "";
            Console.WriteLine($"  {name,-28}{first,7:F1} ms{next,7:F1} ms{first / next,7:F2}{target}");
        }
    }

    public static void PrintTimes(string contender) => Contenders[contender]();

    private static async Task<string> RunAsync(string name, int turn)
    {
        await Task.Delay(Idle * turn / Contenders.Count);
        return await Task.Factory.StartNew(() => ChildProcess.Run([Command, name]), TaskCreationOptions.LongRunning);
    }

    private static void MeasureWithoutKeeping(IPageSource pages)
    {
        var engine = new EngineOnPages(pages);
        Measure(engine.Verify, engine.Release);
    }

    // At once, and not 30 seconds later in another contender's turn.
    private static void Release() => NativeMemoryPool.Shared.ReleaseIdle();

    private static Action Stock()
    {
        var hasher = new PasswordHasher<string>();
        string hash = hasher.HashPassword("user", StoredHash.Password);
        return () => StoredHash.Require(
            hasher.VerifyHashedPassword("user", hash, StoredHash.Password) == PasswordVerificationResult.Success);
    }

    private static void Measure(Action check, Action? afterwards = null)
    {
        List<double[]> pairs = [];
        for (int round = 0; round <= Checks; round++)
        {
            Thread.Sleep(round == 0 ? TimeSpan.Zero : Idle);
            pairs.Add([Rounds.Time(check), Rounds.Time(check)]);
            afterwards?.Invoke();
        }

        // The first pair only warms the process.
        Console.Write(JsonSerializer.Serialize(pairs[1..]));
    }
}
