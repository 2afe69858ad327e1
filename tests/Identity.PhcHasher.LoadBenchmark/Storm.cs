using System.Net.Http.Json;

namespace Identity.PhcHasher.LoadBenchmark;

/// <summary>Many users send the right password at the same moment, each on a new connection.</summary>
internal sealed class Storm(int logins)
{
    // A new process recompiles ASP.NET Core and EF Core during its first burst, so that one is reported apart.
    private const int FirstBurst = 200;

    public Argon2Engine Engine { get; init; }

    public int? LimitMiB { get; init; }

    /// <summary>Whether each login also rehashes a cheap legacy hash and saves it.</summary>
    public bool FirstLogins { get; init; }

    private bool FitsTheQueue => logins <= new PhcPasswordHasherOptions().Queue.MaxLength;

    public async Task RunAsync(Report report)
    {
        using var deployment = new Deployment("sqlite");
        var hash = FirstLogins ? Deployment.CheapHash : Deployment.CurrentHash;
        var users = deployment.AddUsers(FirstBurst + logins, hash);
        using var limit = LimitMiB is { } mebibytes ? new MemoryLimit(mebibytes) : null;
        using var server = new ServerProcess(deployment, Engine, limit);
        if (limit is not null)
        {
            var heap = await server.Http.GetFromJsonAsync<long>("/heap-limit") >> 20;
            Report.Note("limit", $"{limit.Description}; the runtime allows its heap {heap} MiB");
        }

        // Idle is taken before the first hash, so that memory kept for reuse counts as growth.
        await server.Http.GetStringAsync("/users");
        var idle = server.ResidentMiB;
        await server.WarmUpAsync();
        var first = await Burst.SendAsync(server, users[..FirstBurst].Select(user => server.LogInAsync(user)));
        await server.SettleAsync();
        var peakAfterFirst = server.PeakMiB;
        var alone = await BareRateAsync(cores: 1);
        var before = await BareRateAsync(Environment.ProcessorCount);
        var burst = await Burst.SendAsync(server, users[FirstBurst..].Select(user => server.LogInAsync(user)));

        // Timed on both sides of the burst, because a shared machine's speed drifts.
        await server.SettleAsync();
        var bare = (before + await BareRateAsync(Environment.ProcessorCount)) / 2;
        var share = burst.PerSecond / bare;
        var growth = server.PeakMiB - idle;
        Report.Note("bare hashing on all cores", $"{bare:F1} a second, {bare / alone:F2} times one core");
        Report.Note($"first {FirstBurst} after start-up", $"{first.PerSecond / bare:P0} of that; {first.Pings}");
        Report.Note($"then {logins}", $"{burst.Succeeded} in {burst.Seconds:F1} s, {burst.PerSecond:F1} a second");
        report.Check("share of bare hashing", $"{share:P0}", "at least 70%", share >= 0.7);
        var memory = $"{growth:F0} MiB (idle {idle:F0})";
        if (FitsTheQueue)
        {
            report.Check("peak memory above idle", memory, "at most 256 MiB", growth <= 256);
            burst.CheckPings(report);
            report.CheckAll("succeeded", first.Succeeded + burst.Succeeded, users.Length);
        }
        else
        {
            // Each open connection has its buffers and its DbContext. Each hash let in would add 65,536 KiB.
            var perLogin = (server.PeakMiB - peakAfterFirst) * 1024 / (logins - FirstBurst);
            Report.Note("peak memory above idle", memory);
            report.Check("memory for each further login", $"{perLogin:F0} KiB", "under 100 KiB", perLogin < 100);
            Report.Note("meanwhile", burst.Pings);
            var toldToRetry = burst.Logins.Count(login => login.WasToldToRetry);
            report.CheckAll("excess given 503, Retry-After", toldToRetry, logins - burst.Succeeded);
        }

        report.CheckAll("rows current and intact", deployment.CountMigratedAndIntact(), users.Length);
    }

    // Hashes a second without a server. Cores that share a memory bus give less than a multiple of one.
    private async Task<double> BareRateAsync(int cores)
    {
        var hasher = new PasswordHashService(new() { Argon2 = { Engine = Engine } });
        var times = await Task.WhenAll(Enumerable.Range(0, cores)
            .Select(_ => Timing.RepeatAsync(21, () => hasher.HashAsync(Deployment.Password))));
        return times.Sum(ofOneCore => 1000 / ofOneCore.Median());
    }
}
