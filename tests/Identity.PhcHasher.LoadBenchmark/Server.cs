using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.Data;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Identity.PhcHasher.LoadBenchmark;

/// <summary>The application under load: Identity's own API and the hasher at its defaults.</summary>
internal static class Server
{
    public const string Command = "serve";
    public const string IdentityLogin = "/login?useCookies=true";
    public const string PlainLogin = "/plain-login";

    private static readonly List<byte[]> LiveObjects = [];

    /// <summary>Prints its address, and serves until its input closes, so that it cannot outlive its parent.</summary>
    public static async Task RunAsync(string[] args)
    {
        var builder = WebApplication.CreateBuilder(args);
        var settings = builder.Configuration;
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders()
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .SetMinimumLevel(LogLevel.Error);
        builder.Services.AddAuthorization().AddDataProtection().PersistKeysToFileSystem(new(settings["Keys"]!));
        builder.Services.Configure<SecurityStampValidatorOptions>(options => options.ValidationInterval = default);
        builder.Services.AddDbContext<UserDb>(db => UserDb.Use(db, settings["Provider"]!, settings["Connection"]!));

        // Failures are counted as usual, but the timing scenario must be able to repeat them.
        builder.Services
            .AddIdentityApiEndpoints<IdentityUser>(options => options.Lockout.MaxFailedAccessAttempts = int.MaxValue)
            .AddEntityFrameworkStores<UserDb>()
            .AddPhcPasswordHasher();

        await using var app = builder.Build();
        app.UsePhcBusyResponse();
        app.MapIdentityApi<IdentityUser>();
        app.MapPost(PlainLogin, LogInWithoutIdentityAsync);
        app.MapGet("/ping", () => "pong");
        app.MapGet("/session", () => "valid").RequireAuthorization();
        app.MapGet("/users", (UserDb db) => db.Users.CountAsync());
        app.MapPost("/live/{mebibytes}", KeepAlive);
        app.MapGet("/heap-limit", () => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        await app.StartAsync();
        Console.WriteLine(app.Urls.Single());
        Console.In.ReadToEnd();
    }

    private static async Task<IResult> LogInWithoutIdentityAsync(
        LoginRequest login, UserDb db, PasswordHashService hasher)
    {
        var name = login.Email.ToUpperInvariant();
        var user = await db.Users.SingleOrDefaultAsync(row => row.NormalizedUserName == name);
        var result = await hasher.VerifyAndUpgradeAsync(user?.PasswordHash, login.Password);
        return result.IsMatch ? Results.Ok() : Results.Unauthorized();
    }

    // Filled, because memory that was never written does not count against a limit.
    private static void KeepAlive(int mebibytes)
    {
        for (var i = 0; i < mebibytes; i++)
        {
            LiveObjects.Add(new byte[1 << 20]);
            Array.Fill(LiveObjects[^1], (byte)1);
        }
    }
}
