using System.Text;
using Identity.PhcHasher.Cli.Tests.Harness;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Cli.Tests.Fleet;

/// <summary>The settings that an operator hands out.</summary>
internal sealed record Rollout(
    string[] Keys, string Current = null, bool Required = false, string Algorithm = "Argon2id")
{
    public Phc Tool => (Keys.Length == 0 ? Phc.Cheap : Phc.Cheap.WithKeys(Keys))
        .With("Pepper:Current", Current ?? "").With("Pepper:Required", $"{Required}");

    public static byte[] Key(string id) => Encoding.UTF8.GetBytes(id.PadRight(32));
}

internal sealed class Vault : IPepperKeySource
{
    public Rollout Holds { get; set; }

    public bool IsDown { get; set; }

    public Task<PepperKeySet> LoadAsync(CancellationToken cancellationToken) => IsDown
        ? throw new IOException()
        : Task.FromResult(
            new PepperKeySet(Holds.Current, Holds.Keys.Select(id => KeyValuePair.Create(id, Rollout.Key(id)))));
}

/// <summary>Stands still until it is moved. Its timers are real.</summary>
internal sealed class Clock : TimeProvider
{
    private long _ticks;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Interlocked.Read(ref _ticks);

    public void Advance(TimeSpan time) => Interlocked.Add(ref _ticks, time.Ticks);
}

internal sealed class FleetDb(DbContextOptions options) : IdentityDbContext(options);

/// <summary>One process of the application. Its keys come from the vault if it is given one.</summary>
internal sealed class Instance(string connection, Clock clock, bool ourManagers, Vault vault) : IDisposable
{
    private ServiceProvider _services;
    private Rollout _settings;

    /// <summary>Restarts it, unless only keys have changed that it takes from the vault.</summary>
    public void Deploy(Rollout rollout)
    {
        var usesVault = vault is not null && rollout.Algorithm != "IdentityV3";
        var settings = usesVault ? rollout with { Keys = [], Current = null } : rollout;
        if (settings == _settings)
        {
            return;
        }

        var services = new ServiceCollection().AddLogging().AddSingleton<TimeProvider>(clock)
            .AddDbContext<FleetDb>(db => db.UseSqlite(connection));
        services.AddIdentityCore<IdentityUser>().AddEntityFrameworkStores<FleetDb>();
        var builder = services.AddPhcPasswordHasher(options =>
        {
            options.UseCheapHashingForTests();
            (options.Argon2.MemoryKiB, options.Timing.Cap, options.ReplaceManagers) = (16, default, ourManagers);
            (options.Algorithm, options.Pepper.Current, options.Pepper.Required) =
                (settings.Algorithm, settings.Current, settings.Required);
            Array.ForEach(settings.Keys, id => options.Pepper.Keys[id] = Convert.ToBase64String(Rollout.Key(id)));
        });
        if (usesVault)
        {
            builder.AddPepperKeySource<Vault>().Services.AddSingleton(vault);
        }

        _services?.Dispose();
        (_services, _settings) = (services.BuildServiceProvider(), settings);
        AwaitRefresh();
    }

    public async Task<T> UseAsync<T>(Func<UserManager<IdentityUser>, Task<T>> request)
    {
        using var scope = _services.CreateScope();
        try
        {
            return await request(scope.ServiceProvider.GetRequiredService<UserManager<IdentityUser>>());
        }
        finally
        {
            AwaitRefresh();
        }
    }

    /// <summary>Whether the password would be accepted. It writes nothing.</summary>
    public bool Accepts(string hash, string password)
    {
        var accepts = _services.GetRequiredService<PasswordHashService>().Verify(hash, password).IsMatch;
        AwaitRefresh();
        return accepts;
    }

    public void Dispose() => _services.Dispose();

    // A load that a request set off must end before the test moves the clock.
    private void AwaitRefresh() => _services.GetRequiredService<PasswordHashService>().RotatePepper(null);
}
