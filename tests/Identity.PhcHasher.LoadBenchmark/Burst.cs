using System.Diagnostics;

namespace Identity.PhcHasher.LoadBenchmark;

/// <summary>Logins sent at one moment, and how <c>/ping</c> fared meanwhile on a connection of its own.</summary>
internal sealed record Burst(Login[] Logins, double Seconds, List<double> PingMilliseconds)
{
    private static readonly TimeSpan PingPause = TimeSpan.FromMilliseconds(50);

    public int Succeeded => Logins.Count(login => login.Succeeded);

    public double PerSecond => Succeeded / Seconds;

    public string Pings => $"/ping median {PingMilliseconds.Median():F1} ms, worst {PingMilliseconds.Max():F0} ms";

    public static async Task<Burst> SendAsync(ServerProcess pinged, IEnumerable<Task<Login>> logins)
    {
        using var http = pinged.NewClient();
        await PingAsync(http);
        List<double> pings = [];
        var clock = Stopwatch.StartNew();
        var running = Task.Run(() => Task.WhenAll(logins));
        do
        {
            pings.Add(await PingAsync(http));
        }
        while (await Task.WhenAny(running, Task.Delay(PingPause)) != running);

        return new(await running, clock.Elapsed.TotalSeconds, pings);
    }

    public void CheckPings(Report report)
    {
        var (median, worst) = (PingMilliseconds.Median(), PingMilliseconds.Max());
        report.Check("/ping median", $"{median:F1} ms", "under 25 ms", median < 25);
        report.Check("/ping worst", $"{worst:F0} ms", "under 1 s", worst < 1000);
    }

    private static async Task<double> PingAsync(HttpClient http)
    {
        try
        {
            return await Timing.MillisecondsAsync(() => http.GetStringAsync("/ping"));
        }
        catch (HttpRequestException)
        {
            return double.PositiveInfinity;
        }
    }
}
