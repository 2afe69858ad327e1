using Identity.PhcHasher.Diagnostics;
using Identity.PhcHasher.IdentityAdapter;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.DependencyInjection;

/// <summary>
/// Looks at what was registered in the end. It validates the options that the stock hasher and Identity read, so that
/// being shadowed is an error even where there is no host to start.
/// </summary>
internal sealed class RegistrationCheck(IServiceCollection services)
    : IValidateOptions<PhcPasswordHasherOptions>,
        IValidateOptions<IdentityOptions>,
        IValidateOptions<PasswordHasherOptions>
{
    private const string MissedByUserManager =
        "a rehash that keeps the security stamp and skips the user validators, lockout that works for imported users "
        + "and ignores a missing key, hashing that holds no thread, equal timing for cheap hashes";

    private const string MissedBySignInManager = "equal timing and a bounded queue for unknown users";

    public ValidateOptionsResult Validate(string? name, PhcPasswordHasherOptions options) => CheckNotShadowed();

    public ValidateOptionsResult Validate(string? name, IdentityOptions options) => CheckNotShadowed();

    public ValidateOptionsResult Validate(string? name, PasswordHasherOptions options) => CheckNotShadowed();

    public void LogWhatIsNotOurs(ILogger logger, bool replaceManagers)
    {
        var hashers = NotOurs(typeof(IPasswordHasher<>), typeof(PhcPasswordHasher<>));
        if (hashers.Count > 0)
        {
            logger.OwnHasher(string.Join(" and ", hashers));
        }

        var userManagers = NotOurs(typeof(UserManager<>), typeof(PhcUserManager<>));
        var signInManagers = NotOurs(typeof(SignInManager<>), typeof(PhcSignInManager<>));
        if (replaceManagers && userManagers.Count + signInManagers.Count > 0)
        {
            var missed = signInManagers.Count == 0 ? MissedByUserManager
                : userManagers.Count == 0 ? MissedBySignInManager
                : $"{MissedByUserManager}, {MissedBySignInManager}";
            logger.OwnManagers(string.Join(" and ", [.. userManagers, .. signInManagers]), missed);
        }
    }

    private static bool Is(Type type, Type definition) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == definition;

    private static bool DerivesFrom(Type? type, Type definition) =>
        type is not null && (Is(type, definition) || DerivesFrom(type.BaseType, definition));

    private static Type ImplementationOf(ServiceDescriptor service) => service.ImplementationType
        ?? service.ImplementationInstance?.GetType()
        ?? service.ImplementationFactory!.Method.ReturnType;

    private ValidateOptionsResult CheckNotShadowed()
    {
        var shadowed = Winners(typeof(IPasswordHasher<>)).Select(ImplementationOf)
            .FirstOrDefault(type => Is(type, typeof(PasswordHasher<>)));
        return shadowed?.GenericTypeArguments[0].Name is not { } user
            ? ValidateOptionsResult.Success
            : ValidateOptionsResult.Fail(
                $"Identity's built-in hasher for {user} was registered after AddPhcPasswordHasher(), and would be used "
                + $"in its place. Move that call below Identity's, or call AddPhcPasswordHasher<{user}>().");
    }

    private List<string> NotOurs(Type service, Type ours) =>
    [
        .. Winners(service).Where(winner => winner is not ManagerDescriptor).Select(ImplementationOf)
            .Where(type => !DerivesFrom(type, ours))
            .Select(type => type.Name.Split('`')[0]),
    ];

    private IEnumerable<ServiceDescriptor> Winners(Type definition) => services
        .Where(service => IdentityServices.UserTypeOf(service, definition) is not null)
        .GroupBy(service => service.ServiceType, (_, registrations) => registrations.Last());
}
