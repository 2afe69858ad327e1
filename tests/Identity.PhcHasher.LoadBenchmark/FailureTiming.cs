using System.Net;

namespace Identity.PhcHasher.LoadBenchmark;

/// <summary>How long a wrong password takes for each kind of account, sent singly in shuffled order.</summary>
internal static class FailureTiming
{
    private const string Unknown = "unknown user";
    private const int WarmUpRounds = 4;
    private const int Rounds = 31;

    public static async Task RunAsync(Report report, string provider, string path = Server.IdentityLogin)
    {
        var accounts = new OrderedDictionary<string, string?>
        {
            ["migrated"] = Deployment.CurrentHash,
            [Unknown] = null,
            ["no password"] = null,
            ["Identity V2"] = Deployment.CheapHash,
            ["bcrypt cost 10"] = Bcrypt(10),
            ["bcrypt cost 12"] = Bcrypt(12),
            ["wrapped bcrypt cost 12"] = new PasswordHashService().Wrap(Bcrypt(12)).Hash,
        };
        using var deployment = new Deployment(provider);
        foreach (var (name, hash) in accounts.Where(account => account.Key != Unknown))
        {
            deployment.AddUsers([name], hash);
        }

        using var server = new ServerProcess(deployment) { LoginPath = path };
        var medians = await MeasureAsync(server, [.. accounts.Keys]);

        foreach (var (name, median) in medians)
        {
            Report.Note(name, $"{median:F1} ms");
        }

        var spread = (medians.Values.Max() / medians.Values.Min()) - 1;
        report.Check("slowest over fastest", $"+{spread:P1}", "within 5%", spread <= 0.05);
    }

    private static string Bcrypt(int cost) => BCrypt.Net.BCrypt.HashPassword(Deployment.Password, cost);

    private static async Task<Dictionary<string, double>> MeasureAsync(ServerProcess server, string[] names)
    {
        var times = names.ToDictionary(name => name, _ => new List<double>());
        for (var round = 0; round < WarmUpRounds + Rounds; round++)
        {
            foreach (var name in names.Shuffle())
            {
                times[name].Add(await Timing.MillisecondsAsync(() => GuessAsync(server, name)));
            }
        }

        return times.ToDictionary(pair => pair.Key, pair => pair.Value[WarmUpRounds..].Median());
    }

    private static async Task GuessAsync(ServerProcess server, string name)
    {
        if ((await server.LogInAsync(name, "a wrong guess")).Status is not HttpStatusCode.Unauthorized and var status)
        {
            throw new InvalidOperationException($"A wrong password for '{name}' got {status}.");
        }
    }
}
