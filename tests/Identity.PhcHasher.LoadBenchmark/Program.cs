using System.Runtime.InteropServices;
using Identity.PhcHasher;
using Identity.PhcHasher.LoadBenchmark;

if (args is [Server.Command, .. var serverArguments])
{
    await Server.RunAsync(serverArguments);
    return 0;
}

var report = new Report();
var scenarios = new OrderedDictionary<string, Func<Task>>
{
    ["burst"] = () => new Storm(200).RunAsync(report),
    ["first-logins"] = () => new Storm(200) { FirstLogins = true }.RunAsync(report),
    ["flood"] = () => new Storm(2000).RunAsync(report),
    ["burst-512"] = () => new Storm(200) { LimitMiB = 512 }.RunAsync(report),
    ["flood-512"] = () => new Storm(2000) { LimitMiB = 512 }.RunAsync(report),
    ["crowded-512"] = () => CrowdedContainer.RunAsync(report),
    ["idle-512"] = () => IdleContainer.RunAsync(report),
    ["konscious"] = () => new Storm(200) { Engine = Argon2Engine.Konscious }.RunAsync(report),
    ["konscious-512"] = () => new Storm(200) { Engine = Argon2Engine.Konscious, LimitMiB = 512 }.RunAsync(report),
    ["fairness"] = () => Fairness.FloodAsync(report),
    ["long-passwords"] = () => Fairness.LongPasswordsAsync(report),
    ["failover"] = () => WithPostgres(() => Failover.RunAsync(report)),
    ["timing"] = () => FailureTiming.RunAsync(report, "sqlite"),
    ["timing-without-identity"] = () => FailureTiming.RunAsync(report, "sqlite", Server.PlainLogin),
    ["timing-postgres"] = () => WithPostgres(() => FailureTiming.RunAsync(report, "postgres")),
};
if (args.Except(scenarios.Keys).Any())
{
    Console.Error.WriteLine($"Name any of these scenarios, or none for all: {string.Join(' ', scenarios.Keys)}");
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} cores, {RuntimeInformation.FrameworkDescription}");
foreach (var name in args.Length > 0 ? args : [.. scenarios.Keys])
{
    Console.WriteLine($"\n{name}");
    await scenarios[name]();
}

return report.Finish();

Task WithPostgres(Func<Task> scenario)
{
    if (Environment.GetEnvironmentVariable("PHC_TEST_POSTGRES") is { Length: > 0 })
    {
        return scenario();
    }

    report.Skip("set PHC_TEST_POSTGRES to the connection string of a PostgreSQL server");
    return Task.CompletedTask;
}
