using System.Security.Cryptography;
using System.Text;
using Identity.PhcHasher.Web.Tests.Shapes;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Rules;

internal delegate PasswordVerificationResult Verify(IdentityUser user, string hash, string password);

/// <summary>A decorator's method, with the hasher that it wraps.</summary>
internal delegate PasswordVerificationResult VerifyAround(
    IPasswordHasher<IdentityUser> inner, IdentityUser user, string hash, string password);

/// <summary>The body of a manager's <c>VerifyPasswordAsync</c>, which can ask its base about any text.</summary>
internal delegate Task<PasswordVerificationResult> Decide(
    UserManager<IdentityUser> users,
    IdentityUser user,
    string password,
    Func<string, Task<PasswordVerificationResult>> askBase);

/// <summary>An application's own hashers and managers, made from delegates.</summary>
internal static class OwnCode
{
    /// <summary>A format that only the application reads.</summary>
    public static string Digest(string password) =>
        "own:" + Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(password)));

    public static PasswordVerificationResult VerifyDigest(string hash, string password) =>
        hash == Digest(password) ? PasswordVerificationResult.Success : PasswordVerificationResult.Failed;

    public static Shape WithEarlierHasher(this Shape shape, Verify verify) => shape with
    {
        Before = shape.Before
            + (identity => identity.Services.AddSingleton<IPasswordHasher<IdentityUser>>(new Hasher(verify))),
    };

    /// <param name="shape">The application.</param>
    /// <param name="verify">The decorator's check.</param>
    /// <param name="encode">What it does to a new hash.</param>
    public static Shape WithDecorator(this Shape shape, VerifyAround verify, Func<string, string>? encode = null) =>
        shape with { After = shape.After + (services => Decorate(services, verify, encode ?? (hash => hash))) };

    /// <param name="shape">The application.</param>
    /// <param name="kind"><c>derived</c> from ours, with our <c>override</c>, or with <c>neither</c>.</param>
    /// <param name="decide">The manager's own check.</param>
    public static Shape WithManager(this Shape shape, string kind, Decide decide) => shape with
    {
        Before = shape.Before + (identity => identity.Services.AddScoped<UserManager<IdentityUser>>(
            services => kind switch
            {
                "derived" => new Derived(services, decide),
                "override" => new Overriding(services, decide),
                _ => new Framework(services, decide),
            })),
    };

    public static Shape WithExternalSystem(this Shape shape, Func<string, Task<bool>> check) => shape with
    {
        After = shape.After + (services => services.AddSingleton(check)
            .AddPhcPasswordHasher().AddExternalCheck<IdentityUser, ExternalCheck>("old")),
    };

    public static Shape With(this Shape shape, Action<PhcPasswordHasherOptions> options) =>
        shape with { Options = shape.Options + options };

    /// <summary>Another user, beside the one that <see cref="Known"/> names.</summary>
    public static Task ImportOtherAsync(this PlainApp app, string name, string hash) => app.ImportAsync(user =>
    {
        user.Id = user.UserName = name;
        user.NormalizedUserName = name.ToUpperInvariant();
        user.PasswordHash = hash;
    });

    public static async Task<string> LogInAsAsync(this PlainApp app, string name, string password = Known.Password)
    {
        var request = app.Request();
        request.User = (await request.Users.FindByNameAsync(name))!;
        return await request.LogInAsync(password);
    }

    private static void Decorate(IServiceCollection services, VerifyAround verify, Func<string, string> encode)
    {
        var inner = services.Last(service => service.ServiceType == typeof(IPasswordHasher<IdentityUser>));
        services.AddScoped<IPasswordHasher<IdentityUser>>(scope => new Decorator(
            (IPasswordHasher<IdentityUser>)ActivatorUtilities.CreateInstance(scope, inner.ImplementationType!),
            verify,
            encode));
    }

    private sealed class Hasher(Verify verify) : IPasswordHasher<IdentityUser>
    {
        public string HashPassword(IdentityUser user, string password) => Digest(password);

        public PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string password) =>
            verify(user, hash, password);
    }

    private sealed class Decorator(
        IPasswordHasher<IdentityUser> inner, VerifyAround verify, Func<string, string> encode)
        : IPasswordHasher<IdentityUser>
    {
        public string HashPassword(IdentityUser user, string password) => encode(inner.HashPassword(user, password));

        public PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string password) =>
            verify(inner, user, hash, password);
    }

    private sealed class ExternalCheck(Func<string, Task<bool>> check) : IExternalPasswordCheck<IdentityUser>
    {
        public Task<bool> CheckAsync(IdentityUser user, string password, CancellationToken cancellationToken) =>
            check(password);
    }

    private sealed class Derived(IServiceProvider services, Decide decide) : OurManagerBase(services)
    {
        protected override Task<PasswordVerificationResult> VerifyPasswordAsync(
            IUserPasswordStore<IdentityUser> store, IdentityUser user, string password) =>
            decide(this, user, password, text => base.VerifyPasswordAsync(store, user, text));
    }

    private class Framework(IServiceProvider services, Decide decide) : StockManagerBase(services)
    {
        protected override Task<PasswordVerificationResult> VerifyPasswordAsync(
            IUserPasswordStore<IdentityUser> store, IdentityUser user, string password) =>
            decide(this, user, password, text => base.VerifyPasswordAsync(store, user, text));
    }

    private sealed class Overriding(IServiceProvider services, Decide decide) : Framework(services, decide)
    {
        protected override Task<PasswordVerificationResult> VerifyPasswordAsync(
            IUserPasswordStore<IdentityUser> store, IdentityUser user, string password) =>
            this.VerifyAndUpgradePasswordAsync(store, user, password, base.VerifyPasswordAsync);
    }
}
