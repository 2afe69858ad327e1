namespace Identity.PhcHasher.LoadBenchmark;

/// <summary>Two instances share a burst of first logins, and one is killed. Its users try the other.</summary>
internal static class Failover
{
    private const int Logins = 200;

    public static async Task RunAsync(Report report)
    {
        using var deployment = new Deployment("postgres");
        var users = deployment.AddUsers(Logins, Deployment.CheapHash);
        using var survivor = new ServerProcess(deployment);
        await survivor.Http.GetStringAsync("/users");
        var idle = survivor.ResidentMiB;
        await survivor.WarmUpAsync();
        using var victim = new ServerProcess(deployment);
        await victim.WarmUpAsync();
        var (servedByVictim, retried) = (0, 0);

        var burst = await Burst.SendAsync(
            survivor, users.Select((user, i) => i % 2 == 0 ? survivor.LogInAsync(user) : TryVictimAsync(user)));

        var growth = survivor.PeakMiB - idle;
        Report.Note("logins", $"{Logins} in {burst.Seconds:F1} s; {servedByVictim} by the instance that was killed");
        burst.CheckPings(report);
        report.Check("cut off and sent again", $"{retried}", "some, or nothing was shown", retried > 0);
        report.Check("survivor's memory above idle", $"{growth:F0} MiB", "at most 256 MiB", growth <= 256);
        report.CheckAll("succeeded", burst.Succeeded, Logins);
        report.CheckAll("rows current and intact", deployment.CountMigratedAndIntact(), Logins);
        var sessions = await Task.WhenAll(burst.Logins.Select(login => survivor.AcceptsAsync(login.Cookie)));
        report.CheckAll("cookies valid on the survivor", sessions.Count(isValid => isValid), Logins);
        var again = await Task.WhenAll(users.Select(user => survivor.LogInAsync(user)));
        report.CheckAll("sign in with the new hash", again.Count(login => login.Succeeded), Logins);

        async Task<Login> TryVictimAsync(string user)
        {
            var login = await victim.LogInAsync(user);
            if (login.Status is null)
            {
                Interlocked.Increment(ref retried);
                return await survivor.LogInAsync(user);
            }

            if (Interlocked.Increment(ref servedByVictim) == Logins / 8)
            {
                victim.Kill();
            }

            return login;
        }
    }
}
