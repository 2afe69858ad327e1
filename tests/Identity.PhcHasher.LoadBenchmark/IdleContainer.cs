namespace Identity.PhcHasher.LoadBenchmark;

/// <summary>What a container keeps after a burst, and whether it gives that up when the application grows.</summary>
internal static class IdleContainer
{
    private const int LimitMiB = 512;
    private const int BufferMiB = 64;
    private const int LiveMiB = 350;
    private const int Cores = 3;

    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(35);

    public static async Task RunAsync(Report report)
    {
        using var deployment = new Deployment("sqlite");
        var users = deployment.AddUsers(12, Deployment.CurrentHash);
        using var limit = new MemoryLimit(LimitMiB);
        using var server = new ServerProcess(deployment, limit: limit, cores: Cores);
        await server.Http.GetStringAsync("/users");
        Report.Note("limit", $"{limit.Description}; the runtime is told of {Cores} cores");
        var before = server.ResidentMiB;

        var logins = await Task.WhenAll(users.Select(name => server.LogInAsync(name)));
        report.CheckAll("succeeded", logins.Count(login => login.Succeeded), users.Length);
        Report.Note("after a burst", $"+{server.ResidentMiB - before:F0} MiB");
        await Task.Delay(Idle);
        var kept = server.ResidentMiB;
        report.Check("after idling", $"+{kept - before:F0} MiB", "one buffer", (int)(kept - before) / BufferMiB == 1);

        (await server.Http.PostAsync($"/live/{LiveMiB}", null)).EnsureSuccessStatusCode();
        Report.Note($"with {LiveMiB} MiB of live objects", $"{kept + LiveMiB - server.ResidentMiB:F0} MiB back");
        await Task.Delay(Idle);
        var back = kept + LiveMiB - server.ResidentMiB;
        report.Check("after idling again", $"{back:F0} MiB back", "the buffer", back > BufferMiB / 2);
    }
}
