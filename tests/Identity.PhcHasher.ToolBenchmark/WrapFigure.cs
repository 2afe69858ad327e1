using System.Diagnostics;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.ToolBenchmark;

/// <summary>
/// Wrapping under the default policy, against the library hashing on all cores just before and after.
/// </summary>
internal static class WrapFigure
{
    private static readonly int Rows = 250 * Environment.ProcessorCount;

    public static void Measure()
    {
        using var database = new TestDatabase("sqlite");
        using (var connection = database.Open())
        {
            Users.Create(connection, Rows, _ => Users.SaltedSha1());
        }

        var service = Users.Service("k2");
        HashRate(service, Rows / 25);
        var before = HashRate(service, Rows / 2);
        var preview = ToolRun.Of("wrap", "sqlite", database.ConnectionString, "k2").Result.GetProperty("seconds");
        var run = ToolRun.Of("wrap", "sqlite", database.ConnectionString, "k2", "--apply").Expect("changed", Rows);
        var after = HashRate(service, Rows / 2);
        var rate = Rows / run.Seconds;
        Console.WriteLine($"wrap: {Rows} rows in {run.Seconds:0.0} s (estimated {preview.GetDouble():0.0}), "
            + $"{rate:0.0} a second; {2 * rate / (before + after):P0} of the all-core rate "
            + $"({before:0.0} before, {after:0.0} after)");
    }

    private static double HashRate(PasswordHashService service, int hashes)
    {
        var clock = Stopwatch.StartNew();
        Parallel.For(
            0, hashes, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, _ => service.Hash("password"));
        return hashes / clock.Elapsed.TotalSeconds;
    }
}
