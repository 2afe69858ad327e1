using System.Globalization;
using Identity.PhcHasher.TestSupport;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>How an application differs from the template.</summary>
internal sealed record Shape
{
    public string Database { get; init; } = "sqlite";

    public Action<DbContextOptionsBuilder>? Db { get; init; }

    /// <summary>Registered before the package.</summary>
    public Action<IdentityBuilder>? Before { get; init; }

    public Action<IServiceCollection>? After { get; init; }

    public Action<PhcPasswordHasherOptions>? Options { get; init; }

    /// <summary>Columns in which the package is known to differ from stock Identity.</summary>
    public string[] Differs { get; init; } = [];
}

internal static class App
{
    public const string Id = "1";

    /// <summary>Current for stock Identity, which thus writes nothing at a login, and legacy for the package.</summary>
    public static string StockHash(string password = Known.Password) =>
        new PasswordHasher<object>(Options.Create(new PasswordHasherOptions { IterationCount = 1 }))
            .HashPassword(new(), password);
}

/// <summary>An Identity application without HTTP, with the package or without it.</summary>
internal sealed class App<TUser, TDb> : IAsyncDisposable
    where TUser : IdentityUser, new()
    where TDb : DbContext
{
    private static readonly string[] Random = ["PasswordHash", "ConcurrencyStamp"];

    private readonly List<AsyncServiceScope> _scopes = [];

    public App(Shape shape, bool hasPackage = true)
    {
        (Database, HasPackage) = (new(shape.Database), hasPackage);
        var services = new ServiceCollection();
        services.AddLogging(log => log.AddFakeLogging().AddFilter("Microsoft", LogLevel.None));
        services.AddAuthentication().Services.AddDataProtection().UseEphemeralDataProtectionProvider();
        services.Configure<PasswordHasherOptions>(options => options.IterationCount = 1);
        services.AddDbContextPool<TDb>(options =>
        {
            _ = shape.Database == "sqlite"
                ? options.UseSqlite(Database.ConnectionString)
                : options.UseNpgsql(Database.ConnectionString);
            options.AddInterceptors(new SaveInterceptor(Saves));
            shape.Db?.Invoke(options);
        });
        var identity = services.AddIdentityCore<TUser>().AddEntityFrameworkStores<TDb>().AddSignInManager();
        shape.Before?.Invoke(identity);
        identity.AddDefaultTokenProviders();
        if (hasPackage)
        {
            services.AddSingleton<IPasswordHashFormat>(Probe).AddPhcPasswordHasher(options =>
            {
                options.UseCheapHashingForTests();
                (options.Queue.Concurrency, options.Timing.Cap) = (16, TimeSpan.Zero);
                shape.Options?.Invoke(options);
            });
        }

        shape.After?.Invoke(services);
        Services = services.BuildServiceProvider(new ServiceProviderOptions { ValidateScopes = true });
        Request().Db.Database.EnsureCreated();
    }

    public bool HasPackage { get; }

    public TestDatabase Database { get; }

    public ServiceProvider Services { get; }

    public ProbeFormat Probe { get; } = new();

    public Checkpoint Saves { get; } = new();

    /// <summary>Runs a story without the package and with it. What it returns and every row must be the same.</summary>
    public static async Task<T> AssertAsStockAsync<T>(Shape shape, Func<App<TUser, TDb>, Task<T>> story)
    {
        await using App<TUser, TDb> stock = new(shape, hasPackage: false), ours = new(shape);
        var expected = await story(stock);
        Assert.Equal(expected, await story(ours));
        Assert.Equal(stock.AllRows(shape.Differs), ours.AllRows(shape.Differs));
        return expected;
    }

    /// <summary>A new scope, which stays open until the application ends.</summary>
    public Request<TUser, TDb> Request()
    {
        var scope = Services.CreateAsyncScope();
        lock (_scopes)
        {
            _scopes.Add(scope);
        }

        return new(scope.ServiceProvider);
    }

    /// <summary>A request that has loaded the user, as a login does first.</summary>
    public async Task<Request<TUser, TDb>> LoadAsync()
    {
        var request = Request();
        request.User = Assert.IsAssignableFrom<TUser>(await request.Users.FindByNameAsync(Known.Name));
        return request;
    }

    public async Task<TUser> RowAsync() => (await LoadAsync()).User;

    public async Task<string> LogInAsync(string password = Known.Password) =>
        await (await LoadAsync()).LogInAsync(password);

    public async Task ImportAsync(Action<TUser>? change = null)
    {
        var user = new TUser
        {
            Id = App.Id,
            UserName = Known.Name,
            NormalizedUserName = Known.Name.ToUpperInvariant(),
            PasswordHash = App.StockHash(),
            SecurityStamp = "stamp",
            LockoutEnabled = true,
        };
        (user as Member)?.Addresses.AddRange([new() { City = "Oslo" }, new() { City = "Lima" }]);
        change?.Invoke(user);
        var request = Request();
        await request.Get<IUserStore<TUser>>().CreateAsync(user, default);
        await request.Db.SaveChangesAsync();
    }

    /// <summary>An edit through <c>UpdateAsync</c>, which changes the concurrency stamp.</summary>
    public async Task UpdateAsync(Action<TUser> change)
    {
        var request = await LoadAsync();
        change(request.User);
        Assert.True((await request.Get<IUserStore<TUser>>().UpdateAsync(request.User, default)).Succeeded);
    }

    /// <summary>An edit through <c>SaveChanges</c>, which does not.</summary>
    public async Task SaveAsync(Action<TUser> change)
    {
        var request = await LoadAsync();
        change(request.User);
        await request.Db.SaveChangesAsync();
    }

    public async Task AssertUpgradedAsync() =>
        Assert.Equal(HasPackage, (await RowAsync()).PasswordHash!.StartsWith("$argon2id$", StringComparison.Ordinal));

    public List<string> Logs(string eventName) =>
        [.. Services.GetFakeLogCollector().GetSnapshot().Where(log => log.Id.Name == eventName).Select(l => l.Message)];

    public async ValueTask DisposeAsync()
    {
        foreach (var scope in _scopes)
        {
            await scope.DisposeAsync();
        }

        await Services.DisposeAsync();
        Database.Dispose();
    }

    private List<string> AllRows(string[] ignored)
    {
        List<string> cells = [];
        using var connection = Database.Open();
        foreach (var table in Request().Db.Model.GetRelationalModel().Tables)
        {
            using var command = connection.CreateCommand();
            command.CommandText = $"SELECT * FROM \"{table.Name}\" ORDER BY 1";
            using var reader = command.ExecuteReader();
            while (reader.Read())
            {
                cells.AddRange(Enumerable.Range(0, reader.FieldCount)
                    .Where(i => !Random.Concat(ignored).Contains(reader.GetName(i)))
                    .Select(i => string.Create(CultureInfo.InvariantCulture, $"{reader.GetName(i)}={reader[i]}")));
            }
        }

        return cells;
    }
}

internal sealed class Request<TUser, TDb>(IServiceProvider services)
    where TUser : class
    where TDb : DbContext
{
    public TUser User { get; set; } = null!;

    public UserManager<TUser> Users => Get<UserManager<TUser>>();

    public TDb Db => Get<TDb>();

    public T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    public async Task<string> LogInAsync(string password = Known.Password)
    {
        var signIn = Get<SignInManager<TUser>>();
        signIn.Context = new DefaultHttpContext { RequestServices = services };
        return (await signIn.CheckPasswordSignInAsync(User, password, lockoutOnFailure: true)).ToString();
    }

    public async Task<IdentityResult> ResetPasswordAsync(string password = Known.NewPassword) =>
        await Users.ResetPasswordAsync(User, await Users.GeneratePasswordResetTokenAsync(User), password);
}
