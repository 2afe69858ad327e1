using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.Metrics.Testing;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;

namespace Identity.PhcHasher.Tests.Support;

/// <summary>The hasher as an application registers it, with settings given as <c>Key=value</c>.</summary>
internal sealed class App : IDisposable
{
    public const string Key1 = "AQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQE=";
    public const string Key2 = "AgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgI=";

    public static readonly string[] Cheap =
    [
        "AllowWeakParameters=true", "Argon2:MemoryKiB=64", "Argon2:Iterations=2", "Scrypt:LogN=4", "Bcrypt:Cost=5",
        "Pbkdf2:Iterations=10",
    ];

    public static readonly string[] Peppered = ["Pepper:Current=k1", $"Pepper:Keys:k1={Key1}"];

    private readonly IConfigurationRoot _configuration = new ConfigurationBuilder().AddInMemoryCollection().Build();
    private readonly ServiceProvider _provider;

    /// <summary>With cheap costs unless the settings say otherwise.</summary>
    public App(params string[] settings)
        : this(_ => { }, settings)
    {
    }

    public App(Action<PhcPasswordHasherBuilder> extend, params string[] settings)
        : this(extend, Cheap, settings)
    {
    }

    private App(Action<PhcPasswordHasherBuilder> extend, string[] defaults, string[] settings)
    {
        Set([.. defaults, .. settings]);
        var services = new ServiceCollection()
            .AddSingleton<IConfiguration>(_configuration)
            .AddLogging(logging => logging.SetMinimumLevel(LogLevel.Trace).AddFakeLogging());
        extend(services.AddPhcPasswordHasher());
        _provider = services.BuildServiceProvider(new ServiceProviderOptions { ValidateScopes = true });
    }

    public IServiceProvider Services => _provider;

    public PasswordHashService Service => _provider.GetRequiredService<PasswordHashService>();

    public IPasswordHasher<IdentityUser> Hasher => _provider.GetRequiredService<IPasswordHasher<IdentityUser>>();

    public IReadOnlyList<FakeLogRecord> Logs => _provider.GetFakeLogCollector().GetSnapshot();

    public static App AtRealCost(params string[] settings) => new(_ => { }, [], settings);

    public static string HashWith(string password, params string[] settings)
    {
        using var app = new App(settings);
        return app.Service.Hash(password);
    }

    public PasswordVerdict Verdict(string hash, string password) => Service.Verify(hash, password).Verdict;

    public List<FakeLogRecord> Logged(string eventName) => [.. Logs.Where(log => log.Id.Name == eventName)];

    public MetricCollector<T> Collect<T>(string instrument)
        where T : struct => new(_provider.GetRequiredService<IMeterFactory>(), "Identity.PhcHasher", instrument);

    public void Reload(params string[] settings)
    {
        Set(settings);
        _configuration.Reload();
    }

    public void Dispose() => _provider.Dispose();

    private void Set(string[] settings)
    {
        foreach (var parts in settings.Select(setting => setting.Split('=', 2)))
        {
            _configuration[$"PhcPasswordHasher:{parts[0]}"] = parts[1];
        }
    }
}
