using Microsoft.AspNetCore.Identity;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace PlatformCheck;

internal sealed class AppUser : IdentityUser;

/// <summary>An application with the one-line call, in which a user with an old hash signs in.</summary>
internal static class Login
{
    private const string UserName = "ada";

    /// <param name="addStore">Registers a store on the SQLite database, and creates its table.</param>
    /// <param name="oldHash">What the user's row holds at first.</param>
    /// <param name="password">The password of that hash.</param>
    /// <param name="duringRehash">Runs after the login that rehashes has loaded the user.</param>
    /// <returns>The user as stored after the rehash.</returns>
    public static async Task<AppUser> CheckAsync(
        Action<IdentityBuilder, SqliteConnection> addStore,
        string oldHash,
        string password,
        Action<SqliteConnection> duringRehash = null)
    {
        using var database = new SqliteConnection("Data Source=:memory:");
        database.Open();

        var builder = Host.CreateEmptyApplicationBuilder(null);
        using var log = new LogLines();
        builder.Logging.AddProvider(log).AddFilter("Identity.PhcHasher", LogLevel.Debug);
        builder.Services.AddAuthenticationCore();
        addStore(builder.Services.AddIdentityCore<AppUser>().AddSignInManager(), database);
        builder.Services.AddPhcPasswordHasher();
        using var host = builder.Build();
        await host.StartAsync();

        var user = new AppUser { UserName = UserName, PasswordHash = oldHash };
        Expect.That((await InScope(signIn => signIn.UserManager.CreateAsync(user))).Succeeded, "the user is created");

        Expect.That(!await SignsIn("wrong"), "a wrong password is refused");
        var refused = await Stored();
        Expect.That(refused.PasswordHash == oldHash && refused.AccessFailedCount == 1, "a failure is only counted");

        Expect.That(await SignsIn(password, duringRehash), "the old hash accepts its password");
        var upgraded = await Stored();
        Expect.Hash(upgraded.PasswordHash, Expect.DefaultHash, "the login stores Argon2id");
        Expect.That(upgraded.SecurityStamp == user.SecurityStamp, "the login keeps the security stamp");
        Expect.That(upgraded.AccessFailedCount == 0, "the login resets the failure count");

        Expect.That(await SignsIn(password), "the new hash accepts the password");
        Expect.That((await Stored()).PasswordHash == upgraded.PasswordHash, "the new hash stays");

        // The library goes on without a member that trimming has removed, so only the log would show that.
        Expect.That(!log.Text.Contains("The error was ignored"), $"no error is ignored, in: {log.Text}");
        await host.StopAsync();
        return upgraded;

        Task<AppUser> Stored() => InScope(signIn => signIn.UserManager.FindByNameAsync(UserName));

        Task<bool> SignsIn(string typed, Action<SqliteConnection> afterLoad = null) => InScope(async signIn =>
        {
            Expect.That(signIn is PhcSignInManager<AppUser>, "the sign-in manager is the library's");
            var found = await signIn.UserManager.FindByNameAsync(UserName);
            afterLoad?.Invoke(database);
            return (await signIn.CheckPasswordSignInAsync(found, typed, lockoutOnFailure: true)).Succeeded;
        });

        async Task<T> InScope<T>(Func<SignInManager<AppUser>, Task<T>> request)
        {
            await using var scope = host.Services.CreateAsyncScope();
            return await request(scope.ServiceProvider.GetRequiredService<SignInManager<AppUser>>());
        }
    }
}
