using System.Diagnostics;

namespace Identity.PhcHasher.Cli.Tuning;

internal static class HashTimer
{
    private const int Rounds = 3;

    /// <summary>The median time in which that many hashes, started together, are all done.</summary>
    public static async Task<TimeSpan> TimeAsync(
        PasswordHashService service, int atOnce, CancellationToken cancellation)
    {
        var times = new TimeSpan[Rounds];
        for (var round = 0; round < Rounds; round++)
        {
            var start = Stopwatch.GetTimestamp();
            var hashes = Enumerable.Range(0, atOnce).Select(_ => service.HashAsync("password", null, cancellation));
            await Task.WhenAll(hashes).WaitAsync(cancellation);
            times[round] = Stopwatch.GetElapsedTime(start);
        }

        // The median also drops the first round, which compiles code and maps memory.
        return times.Order().ElementAt(Rounds / 2);
    }
}
