using Identity.PhcHasher.Diagnostics;
using Identity.PhcHasher.IdentityAdapter;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.DependencyInjection;

/// <summary>
/// The start-up lines about Identity's registrations. Most are written when the service is made. What a factory makes
/// is known only by running it, which needs that service, so those are written when the host starts.
/// </summary>
internal sealed class RegistrationReport(IServiceProvider provider, IServiceCollection services) : IHostedService
{
    private const string MissedByUserManager =
        "a rehash that keeps the security stamp and skips the user validators, lockout that works for imported users "
        + "and ignores a missing key, hashing that holds no thread, equal timing for cheap hashes";

    private const string MissedBySignInManager = "equal timing and a bounded queue for unknown users";

    private const string UserManagerFix =
        "Derive the user manager from PhcUserManager. If it cannot, this override gives it all but the lockout: "
        + "protected override Task<PasswordVerificationResult> VerifyPasswordAsync(IUserPasswordStore<{0}> store, "
        + "{0} user, string password) => this.VerifyAndUpgradePasswordAsync(store, user, password);";

    private const string SignInManagerFix =
        "Derive the sign-in manager from PhcSignInManager. If it is the stock one, call AddPhcPasswordHasher after "
        + "the rest of Identity, such as AddSignInManager().";

    private ILogger Logger => provider.GetRequiredService<Telemetry>().Logger;

    public static void Log(IServiceProvider provider, IServiceCollection services)
    {
        var report = new RegistrationReport(provider, services);
        report.LogTypes((service, _) => IdentityServices.ImplementationOf(service));
        if (provider.GetRequiredService<IOptions<PasswordHasherOptions>>().Value.CompatibilityMode
            == PasswordHasherCompatibilityMode.IdentityV2)
        {
            report.Logger.IdentityV2Mode();
        }
    }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var scope = provider.CreateAsyncScope();
        await using var _ = scope.ConfigureAwait(false);
        LogTypes((service, resolve) =>
        {
            try
            {
                return IdentityServices.ImplementationOf(service) is null
                    ? resolve(scope.ServiceProvider).GetType()
                    : null;
            }
            catch (Exception error)
            {
                // A factory may need a request or a tenant. A log line is no reason to stop the application.
                Logger.FactoryNotChecked(NameOf(service.ServiceType), error.GetType().Name);
                return null;
            }
        });
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static string NameOf(Type type) => type.Name.Split('`')[0];

    private static bool DerivesFrom(Type? type, Type definition) =>
        type is not null && (IdentityServices.Is(type, definition) || DerivesFrom(type.BaseType, definition));

    private void LogTypes(Func<ServiceDescriptor, Func<IServiceProvider, object>, Type?> typeOf)
    {
        var settings = provider.GetRequiredService<LiveSettings>().Current;
        foreach (var setup in IdentityServices.Setups(services).Where(_ => settings.UseEarlierHasher))
        {
            if (setup.Earlier is { } earlier && typeOf(earlier, setup.ResolveEarlier!) is { } type)
            {
                Logger.EarlierHasher(NameOf(type), setup.User.Name);
            }
        }

        foreach (var (hasher, _) in NotOurs(typeof(IPasswordHasher<>), typeof(PhcPasswordHasher<>)))
        {
            Logger.OwnHasher(hasher);
        }

        if (settings.ReplaceManagers)
        {
            LogManagers(
                NotOurs(typeof(UserManager<>), typeof(PhcUserManager<>)),
                NotOurs(typeof(SignInManager<>), typeof(PhcSignInManager<>)));
        }

        List<(string Name, string User)> NotOurs(Type definition, Type ours) =>
        [
            .. from service in IdentityServices.Winners(services, definition)
            where service is not ManagerDescriptor
            let type = typeOf(service, scope => scope.GetRequiredService(service.ServiceType))
            where type is not null && !DerivesFrom(type, ours)
            select (NameOf(type), service.ServiceType.GenericTypeArguments[0].Name),
        ];
    }

    private void LogManagers(List<(string Name, string User)> users, List<(string Name, string User)> signIns)
    {
        (string Missed, string Fix)[] parts =
        [
            .. users.Take(1).Select(manager => (MissedByUserManager, UserManagerFix.Replace("{0}", manager.User))),
            .. signIns.Take(1).Select(_ => (MissedBySignInManager, SignInManagerFix)),
        ];
        if (parts.Length > 0)
        {
            Logger.OwnManagers(
                string.Join(" and ", users.Concat(signIns).Select(manager => manager.Name)),
                string.Join(", ", parts.Select(part => part.Missed)),
                string.Join(' ', parts.Select(part => part.Fix)));
        }
    }
}
