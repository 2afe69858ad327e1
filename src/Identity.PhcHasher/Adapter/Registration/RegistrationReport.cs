using Identity.PhcHasher.Pipeline;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Adapter;

/// <summary>
/// The start-up lines about Identity's registrations, written once, when the service is made. What a factory makes is
/// known only by running it, which needs that service. With a factory they are thus written when the host starts.
/// </summary>
internal sealed class RegistrationReport(IServiceProvider provider, IServiceCollection services) : IHostedService
{
    private const string UserManagerAdvice =
        "A rehash changes the security stamp, which ends the user's other sessions. Derive from PhcUserManager, or "
        + "override VerifyPasswordAsync with => this.VerifyAndUpgradePasswordAsync(store, user, password, "
        + "base.VerifyPasswordAsync);";

    private const string StockSignInManagerAdvice =
        "An unknown user fails faster than a known one. Call AddPhcPasswordHasher after the rest of Identity.";

    private const string OwnSignInManagerAdvice =
        "An unknown user may fail faster than a known one, which shows who has an account. Nobody is locked out. If "
        + "you can, derive from PhcSignInManager. If a framework owns that class, await "
        + "PasswordHashService.VerifyAndUpgradeAsync(null, password) where your login finds no user, and then ignore "
        + "this warning.";

    private ILogger Logger => provider.GetRequiredService<Telemetry>().Logger;

    private IEnumerable<UserTypeSetup> Setups => IdentityServices.Setups(services).Where(setup => !setup.IsExcluded);

    private bool HasFactory => Winners(typeof(IPasswordHasher<>))
        .Concat(Winners(typeof(UserManager<>))).Concat(Winners(typeof(SignInManager<>)))
        .Concat(Setups.Select(setup => setup.Earlier).OfType<ServiceDescriptor>())
        .Any(service => IdentityServices.ImplementationOf(service) is null);

    public static void Log(IServiceProvider provider, IServiceCollection services)
    {
        var report = new RegistrationReport(provider, services);
        report.LogSettings();
        if (!report.HasFactory)
        {
            report.LogTypes(provider);
        }
    }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (HasFactory)
        {
            var scope = provider.CreateAsyncScope();
            await using var _ = scope.ConfigureAwait(false);
            LogTypes(scope.ServiceProvider);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static string NameOf(Type type) => type.Name.Split('`')[0];

    private static string AdviceForSignInManager(Type type) =>
        IdentityServices.Is(type, typeof(SignInManager<>)) ? StockSignInManagerAdvice : OwnSignInManagerAdvice;

    private static bool DerivesFrom(Type? type, Type definition) =>
        type is not null && (IdentityServices.Is(type, definition) || DerivesFrom(type.BaseType, definition));

    private IEnumerable<ServiceDescriptor> Winners(Type definition) =>
        IdentityServices.Winners(services, definition).Where(service => service is not ManagerDescriptor);

    private void LogSettings()
    {
        var settings = provider.GetRequiredService<LiveSettings>().Current;
        var managed = IdentityServices.Winners(services, typeof(UserManager<>))
            .Select(service => service.ServiceType.GenericTypeArguments[0]);
        foreach (var type in Setups.Select(setup => setup.User).Except(managed))
        {
            Logger.NoUserManager(type.Name);
        }

        if (settings.ReadOnly && !Setups.Any())
        {
            Logger.ReadOnlyWithoutIdentity(settings.DefaultPolicy.Template.Name);
            return;
        }

        if (settings.ReadOnly)
        {
            Logger.ReadOnly();
            return;
        }

        if (!settings.RehashEnabled && Setups.Any(setup => setup.HasOwnHasher))
        {
            Logger.UseReadOnly();
        }

        if (provider.GetRequiredService<IOptions<PasswordHasherOptions>>().Value.CompatibilityMode
            == PasswordHasherCompatibilityMode.IdentityV2)
        {
            Logger.IdentityV2Mode();
        }
    }

    private void LogTypes(IServiceProvider scope)
    {
        var settings = provider.GetRequiredService<LiveSettings>().Current;
        foreach (var setup in Setups.Where(setup => setup.HasOwnHasher && settings.UseEarlierHasher))
        {
            var type = TypeOf(setup.Earlier!, () => setup.ResolveEarlier!(scope));
            if (IdentityServices.WrapsOurHasher(type))
            {
                Logger.WrapperIsEarlierHasher(NameOf(type));
            }
            else if (type is not null)
            {
                Logger.EarlierHasher(NameOf(type), setup.User.Name);
            }
        }

        var later = NotOurs(typeof(IPasswordHasher<>), typeof(IdentityHasher<>));
        later.FindAll(type => !IdentityServices.WrapsOurHasher(type)).ForEach(type => Logger.OwnHasher(NameOf(type)));
        if (settings.ReplaceManagers)
        {
            LogManagers(
                NotOurs(typeof(UserManager<>), typeof(PhcUserManager<>)),
                NotOurs(typeof(SignInManager<>), typeof(PhcSignInManager<>)));
        }

        List<Type> NotOurs(Type definition, Type ours) =>
        [
            .. Winners(definition)
                .Select(service => TypeOf(service, () => scope.GetRequiredService(service.ServiceType)))
                .OfType<Type>().Where(type => !DerivesFrom(type, ours)),
        ];
    }

    private Type? TypeOf(ServiceDescriptor service, Func<object> resolve)
    {
        try
        {
            return IdentityServices.ImplementationOf(service) ?? resolve().GetType();
        }
        catch (Exception error)
        {
            // A factory may need a request or a tenant. A log line is no reason to stop the application.
            Logger.FactoryNotChecked(NameOf(service.ServiceType), error.GetType().Name);
            return null;
        }
    }

    // What an override does cannot be seen from here, so nothing is claimed about a manager that has one.
    private void LogManagers(List<Type> users, List<Type> signIns)
    {
        var plain = users.FindAll(type => VerifyOverrides.In(type) is []);
        foreach (var type in users.Except(plain))
        {
            Logger.OwnOverride(NameOf(type));
        }

        var advice = plain.Select(_ => UserManagerAdvice).Concat(signIns.Select(AdviceForSignInManager)).Distinct();
        if (plain.Count + signIns.Count > 0)
        {
            Logger.OwnManagers(string.Join(" and ", plain.Concat(signIns).Select(NameOf)), string.Join(' ', advice));
        }
    }
}
