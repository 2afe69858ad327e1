global using Site =
    Identity.PhcHasher.Web.Tests.Hosting.Site<Microsoft.AspNetCore.Identity.IdentityUser, string>;

using System.Collections.Concurrent;
using System.Text;
using Identity.PhcHasher.TestSupport;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.TestHost;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;

namespace Identity.PhcHasher.Web.Tests.Hosting;

/// <summary>A stock Identity API on a database of its own, which checks the security stamp on every request.</summary>
internal sealed class Site<TUser, TKey> : IAsyncDisposable
    where TUser : IdentityUser<TKey>, new()
    where TKey : IEquatable<TKey>
{
    private readonly WebApplication _app;

    private Site(string provider, Action<PhcPasswordHasherOptions>? hasher, Action<IdentityBuilder>? identity)
    {
        Database = new(provider);
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseTestServer();
        builder.Logging.AddFakeLogging().AddFilter("Microsoft", LogLevel.Warning);
        AddServices(builder.Services, identity);
        builder.Services.AddSingleton<IPasswordHashFormat>(Probe).AddPhcPasswordHasher(options =>
        {
            options.UseCheapHashingForTests();
            options.Queue.Concurrency = 16;
            hasher?.Invoke(options);
        });
        _app = builder.Build();
        Metrics = new(Services);
        MapEndpoints();
    }

    public TestDatabase Database { get; }

    public ProbeFormat Probe { get; } = new();

    public Checkpoint Saves { get; } = new();

    public Measurements Metrics { get; }

    /// <summary>The abort token of each request that has reached the application and not yet left it.</summary>
    public ConcurrentDictionary<HttpContext, CancellationToken> Requests { get; } = new();

    public IServiceProvider Services => _app.Services;

    public static async Task<Site<TUser, TKey>> StartAsync(
        string provider = "sqlite",
        Action<PhcPasswordHasherOptions>? hasher = null,
        Action<IdentityBuilder>? identity = null)
    {
        var site = new Site<TUser, TKey>(provider, hasher, identity);
        await site.InScopeAsync((_, db) => db.Database.EnsureCreatedAsync());
        await site._app.StartAsync();
        return site;
    }

    public Device NewDevice() => new(_app.GetTestServer());

    public Task<string> LogInAsync(string password = Known.Password, string name = Known.Name) =>
        NewDevice().LogInAsync(password, name);

    public IReadOnlyList<FakeLogRecord> Logs(string? eventName = null) =>
        [.. Services.GetFakeLogCollector().GetSnapshot().Where(log => eventName is null || log.Id.Name == eventName)];

    /// <summary>Adds a row as an import does, past every validator.</summary>
    public async Task<TUser> ImportAsync(string? hash, Action<TUser>? change = null)
    {
        var user = new TUser
        {
            UserName = Known.Name,
            Email = Known.Name,
            EmailConfirmed = true,
            PasswordHash = hash,
            SecurityStamp = Guid.NewGuid().ToString(),
            LockoutEnabled = true,
        };
        change?.Invoke(user);
        user.NormalizedUserName = user.UserName.ToUpperInvariant();
        user.NormalizedEmail = user.Email?.ToUpperInvariant();
        Assert.True((await WithStoreAsync(store => store.CreateAsync(user, default))).Succeeded);
        return user;
    }

    public async Task<TUser> RowAsync(string name = Known.Name) => Assert.IsType<TUser>(
        await WithStoreAsync(store => store.FindByNameAsync(name.ToUpperInvariant(), default)));

    /// <summary>Changes the row as another request would.</summary>
    public async Task EditAsync(Action<TUser> change)
    {
        var user = await RowAsync();
        change(user);
        Assert.True((await WithStoreAsync(store => store.UpdateAsync(user, default))).Succeeded);
    }

    /// <summary>The code of the link that Identity would send.</summary>
    public Task<string> CodeAsync(Func<UserManager<TUser>, TUser, Task<string>> generate, string name = Known.Name) =>
        InScopeAsync(async (users, _) =>
            WebEncoders.Base64UrlEncode(Encoding.UTF8.GetBytes(await generate(users, await RowAsync(name)))));

    public Task<string> ResetCodeAsync(string name = Known.Name) =>
        CodeAsync((users, user) => users.GeneratePasswordResetTokenAsync(user), name);

    public async Task<T> InScopeAsync<T>(Func<UserManager<TUser>, SiteDb<TUser, TKey>, Task<T>> work)
    {
        await using var scope = Services.CreateAsyncScope();
        return await work(
            scope.ServiceProvider.GetRequiredService<UserManager<TUser>>(),
            scope.ServiceProvider.GetRequiredService<SiteDb<TUser, TKey>>());
    }

    public async ValueTask DisposeAsync()
    {
        await _app.DisposeAsync();
        Metrics.Dispose();
        Database.Dispose();
    }

    private async Task<T> WithStoreAsync<T>(Func<IUserStore<TUser>, Task<T>> work)
    {
        await using var scope = Services.CreateAsyncScope();
        return await work(scope.ServiceProvider.GetRequiredService<IUserStore<TUser>>());
    }

    private void AddServices(IServiceCollection services, Action<IdentityBuilder>? identity)
    {
        services.AddRouting().AddAuthorization().AddDataProtection().UseEphemeralDataProtectionProvider();
        services.Configure<SecurityStampValidatorOptions>(options => options.ValidationInterval = TimeSpan.Zero);
        services.AddDbContext<SiteDb<TUser, TKey>>(options => (Database.Provider == "sqlite"
            ? options.UseSqlite(Database.ConnectionString)
            : options.UseNpgsql(Database.ConnectionString)).AddInterceptors(new SaveInterceptor(Saves)));
        var builder = services.AddIdentityApiEndpoints<TUser>(options => options.User.RequireUniqueEmail = true)
            .AddEntityFrameworkStores<SiteDb<TUser, TKey>>();
        identity?.Invoke(builder);
    }

    private void MapEndpoints()
    {
        _app.Use(TrackAsync);
        _app.UsePhcBusyResponse().UseAuthentication().UseAuthorization();
        _app.MapIdentityApi<TUser>().AddEndpointFilter(SaveAfterLoginAsync);
        _app.MapGet("/session", () => Results.Ok()).RequireAuthorization();
        _app.MapPost("/remember-device", async (SignInManager<TUser> signIn) =>
            await signIn.RememberTwoFactorClientAsync(await RowAsync()));
    }

    // An application that saves something of its own after a login must not trip over what the login left behind.
    private static async ValueTask<object?> SaveAfterLoginAsync(
        EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        var result = await next(context);
        if (context.HttpContext.Request.Path == "/login")
        {
            var db = context.HttpContext.RequestServices.GetRequiredService<SiteDb<TUser, TKey>>();
            Assert.Equal(0, await db.SaveChangesAsync());
        }

        return result;
    }

    private async Task TrackAsync(HttpContext context, RequestDelegate next)
    {
        Requests[context] = context.RequestAborted;
        try
        {
            await next(context);
        }
        finally
        {
            Requests.TryRemove(context, out _);
        }
    }
}
