using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace PlatformCheck;

/// <summary>The built-in engine stands in when BCrypt.Net cannot be bound, so only the log tells which ran.</summary>
internal static class EngineReport
{
    public static async Task ExpectBCryptNetAsync()
    {
        using var log = new LogLines();
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.AddProvider(log);
        builder.Services.AddPhcPasswordHasher(options => options.Bcrypt.Engine = BcryptEngine.BCryptNet);
        using var host = builder.Build();
        await host.StartAsync();
        await host.StopAsync();

        Expect.That(log.Text.Contains("BCryptNet, as configured"), $"BCrypt.Net is the engine, in: {log.Text}");
    }
}
