using System.Net;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.LoadBenchmark;

/// <summary>How long a wrong password takes for each kind of account, sent singly in shuffled order.</summary>
internal static class FailureTiming
{
    private const string Usual = "current hash";
    private const string Unknown = "unknown user";
    private const int WarmUpRounds = 4;
    private const int Rounds = 31;

    // No padding can hide a hash that takes longer than the policy's, and one close to it does so on some runs.
    private const double CheapShare = 0.8;

    public static async Task RunAsync(Report report, string provider)
    {
        var accounts = new OrderedDictionary<string, string?>
        {
            [Usual] = Deployment.CurrentHash,
            [Unknown] = null,
            ["no hash"] = null,
            ["Identity V2"] = Deployment.CheapHash,
            ["Identity V3"] = Deployment.IdentityHash(PasswordHasherCompatibilityMode.IdentityV3),
            ["bcrypt cost 4"] = Bcrypt(4),
            ["bcrypt cost 8"] = Bcrypt(8),
            ["bcrypt cost 10"] = Bcrypt(10),
            ["bcrypt cost 12"] = Bcrypt(12),
        };
        using var deployment = new Deployment(provider);
        foreach (var (name, hash) in accounts.Where(account => account.Key != Unknown))
        {
            deployment.AddUsers([name], hash);
        }

        using var server = new ServerProcess(deployment);
        var medians = await MeasureAsync(server, [.. accounts.Keys]);

        var policyAlone = await TimeAloneAsync(accounts[Usual]);
        Report.Note(Usual, $"{medians[Usual]:F1} ms");
        foreach (var name in accounts.Keys.Skip(1))
        {
            var ratio = medians[name] / medians[Usual];
            var figure = $"{medians[name]:F1} ms, {ratio:P0} of the usual";
            if (await TimeAloneAsync(accounts[name]) / policyAlone is > CheapShare and var share)
            {
                Report.Note(name, $"{figure} (not cheap: alone it takes {share:P0} of the policy's time)");
            }
            else
            {
                report.Check(name, figure, "within 20%", Math.Abs(ratio - 1) <= 0.2);
            }
        }
    }

    private static string Bcrypt(int cost) => BCrypt.Net.BCrypt.HashPassword(Deployment.Password, cost);

    private static async Task<double> TimeAloneAsync(string? hash)
    {
        var hasher = new PasswordHashService();
        return (await Timing.RepeatAsync(9, () => hasher.VerifyAsync(hash, Deployment.Password))).Median();
    }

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
