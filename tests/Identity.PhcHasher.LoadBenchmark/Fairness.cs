using System.Net;

namespace Identity.PhcHasher.LoadBenchmark;

/// <summary>How long one client's login takes while another client keeps the server busy.</summary>
internal static class Fairness
{
    private const int InFlight = 700;
    private const int Logins = 15;
    private const string Other = "other client";

    private static readonly IPAddress OtherAddress = IPAddress.Parse("127.0.0.2");

    public static async Task FloodAsync(Report report)
    {
        using var deployment = new Deployment("sqlite");
        var users = deployment.AddUsers(InFlight, Deployment.CurrentHash);
        await MeasureAsync(report, deployment, InFlight, async server =>
        {
            var flood = users.Select(user => server.LogInAsync(user)).ToList();

            // The queue is full by then, and the excess has been refused.
            var excess = InFlight - new PhcPasswordHasherOptions().Queue.MaxLength;
            while (flood.Count(login => login.IsCompleted) < excess)
            {
                await Task.Delay(10);
            }

            return flood;
        });
    }

    public static async Task LongPasswordsAsync(Report report)
    {
        using var deployment = new Deployment("sqlite");
        var count = 2 * Environment.ProcessorCount;
        var users = deployment.AddUsers(count, "$6$rounds=656000$salt$" + new string('.', 86));
        await MeasureAsync(report, deployment, count, async server =>
        {
            var guesses = users.Select(user => server.LogInAsync(user, new('a', 4096))).ToList();
            await Task.Delay(500);
            return guesses;
        });
    }

    private static async Task MeasureAsync(
        Report report, Deployment deployment, int sent, Func<ServerProcess, Task<List<Task<Login>>>> occupy)
    {
        deployment.AddUsers([Other], Deployment.CurrentHash);
        using var server = new ServerProcess(deployment);
        using var http = server.NewClient(OtherAddress);
        await server.WarmUpAsync();
        await server.SettleAsync();
        var hasher = new PasswordHashService();
        var hash = (await Timing.RepeatAsync(15, () => hasher.HashAsync(Deployment.Password))).Median();

        var load = await occupy(server);
        var succeeded = 0;
        var times = await Timing.RepeatAsync(
            Logins, async () => succeeded += (await server.LogInAsync(Other, from: http)).Succeeded ? 1 : 0);

        var left = load.Count(login => !login.IsCompleted);
        Report.Note("one hash alone", $"{hash:F1} ms");
        report.Check("first client's still in flight", $"{left} of {sent}", "some", left > 0);
        report.CheckAll("other client's logins succeeded", succeeded, Logins);
        Report.Note("their median", $"{times.Median() / hash:F1} hashes' time");
        report.Check("the slowest", $"{times.Max() / hash:F1} hashes' time", "within 10", times.Max() <= 10 * hash);
    }
}
