using System.Security.Cryptography;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Interleaving;

/// <summary>An Identity application without HTTP. Its scenarios run one after another, each on a new user.</summary>
internal sealed class Application : IAsyncDisposable
{
    private const string PepperKeyId = "k1";

    private readonly IConfigurationRoot _configuration = new ConfigurationBuilder().AddInMemoryCollection().Build();
    private readonly string _pepperKey = Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));
    private readonly ServiceProvider _services;
    private readonly IDisposable? _database;
    private int _users;

    public Application(Setup setup)
    {
        Setup = setup;
        var services = new ServiceCollection();
        services.AddSingleton(setup).AddSingleton(Gate).AddSingleton<IConfiguration>(_configuration);
        services.AddAuthentication().Services.AddScoped<IAuthenticationService, IssuedPrincipal>();
        services.Configure<PasswordHasherOptions>(options => options.IterationCount = 1);
        var identity = services.AddIdentityCore<IdentityUser>(options => options.Lockout.MaxFailedAccessAttempts = 99)
            .AddSignInManager()
            .AddTokenProvider<AnyToken>(TokenOptions.DefaultProvider);
        _database = Stores.Add(identity, setup.Store, Gate);
        if (setup.HasEarlierHasher)
        {
            services.AddScoped<IPasswordHasher<IdentityUser>, StoppableEarlierHasher>();
        }

        services.AddSingleton<IPasswordHashFormat>(new StoppableFormat(StoppableFormat.Legacy, Gate));
        services.AddSingleton<IPasswordHashFormat>(new StoppableFormat(StoppableFormat.Current, Gate));
        services.AddPhcPasswordHasher()
            .AddExternalCheck<IdentityUser, StoppableExternalSystem>(StoppableExternalSystem.Name);
        services.Configure<PhcPasswordHasherOptions>(Configure);
        Managers.Add(identity, setup.Manager);
        _services = services.BuildServiceProvider(validateScopes: true);

        using var scope = _services.CreateScope();
        scope.ServiceProvider.GetService<UsersDb>()?.Database.EnsureCreated();
    }

    public Setup Setup { get; }

    public Gate Gate { get; } = new();

    public PasswordHashService Hashes => _services.GetRequiredService<PasswordHashService>();

    /// <summary>Setting it reloads the configuration.</summary>
    public bool IsReadOnly
    {
        get;
        set
        {
            if (field != value)
            {
                field = value;
                _configuration["PhcPasswordHasher:ReadOnly"] = value.ToString();
                _configuration.Reload();
            }
        }
    }

    /// <summary>Adds the setup's row past every validator, and returns to the setup's settings.</summary>
    public async Task<IdentityUser> ImportAsync()
    {
        IsReadOnly = Setup.StartsReadOnly;
        var id = $"{++_users}";
        var user = new IdentityUser
        {
            Id = id,
            UserName = id,
            NormalizedUserName = id,
            PasswordHash = FirstHash(),
            SecurityStamp = Setup.HasNullStamp ? null : "imported",
            AccessFailedCount = Setup.Row == RowKind.LegacyWithOneFailure ? 1 : 0,
            LockoutEnabled = true,
        };
        await using var request = new Request(_services.CreateAsyncScope(), user);
        Assert.True((await request.Store.CreateAsync(user, default)).Succeeded);
        return user;
    }

    /// <summary>A request that has loaded the user, as a login does first.</summary>
    public async Task<Request> LoadAsync(string id)
    {
        var scope = _services.CreateAsyncScope();
        var store = scope.ServiceProvider.GetRequiredService<IUserStore<IdentityUser>>();
        return new(scope, (await store.FindByIdAsync(id, default))!);
    }

    public Hold HoldNextCheckOf(string hash) => Gate.HoldNext(
        hash is StoppableEarlierHasher.Hash or StoppableExternalSystem.Hash
            ? hash
            : StoppableFormat.PlaceOf(Hashes.Inspect(hash).Salt));

    public async ValueTask DisposeAsync()
    {
        await _services.DisposeAsync();
        _database?.Dispose();
    }

    private void Configure(PhcPasswordHasherOptions options)
    {
        options.UseCheapHashingForTests();
        options.Algorithm = StoppableFormat.Current;
        options.Queue.Concurrency = 4;
        options.External.Timeout = Known.Patience;
        options.Rehash.RotateSecurityStamp = Setup.RotatesStamp;
        if (Setup.HasPepper)
        {
            options.Pepper.Current = PepperKeyId;
            options.Pepper.Keys[PepperKeyId] = _pepperKey;
        }
    }

    private string FirstHash() => Setup switch
    {
        { HasEarlierHasher: true } => StoppableEarlierHasher.Hash,
        { Row: RowKind.External } => StoppableExternalSystem.Hash,
        { Row: RowKind.PepperedCurrent } => Hashes.Hash(Known.Password),
        { Row: RowKind.PepperedOutdated } => Hashes.RotatePepper(StoppableFormat.LegacyHashOf(Known.Password)).Hash!,
        _ => StoppableFormat.LegacyHashOf(Known.Password),
    };

    /// <summary>A second factor, and a reset token that a user without a security stamp can have too.</summary>
    private sealed class AnyToken : IUserTwoFactorTokenProvider<IdentityUser>
    {
        public Task<bool> CanGenerateTwoFactorTokenAsync(UserManager<IdentityUser> manager, IdentityUser user) =>
            Task.FromResult(true);

        public Task<string> GenerateAsync(string purpose, UserManager<IdentityUser> manager, IdentityUser user) =>
            Task.FromResult("");

        public Task<bool> ValidateAsync(
            string purpose, string token, UserManager<IdentityUser> manager, IdentityUser user) =>
            Task.FromResult(true);
    }
}
