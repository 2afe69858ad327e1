using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Adapter;

/// <summary>Finds Identity's services in a collection, for user types that are known only at run time.</summary>
internal static class IdentityServices
{
    /// <summary>Serves every user type that is registered, and the given one even if it is not yet.</summary>
    public static void TakeOver(IServiceCollection services, Type? userType)
    {
        var userTypes = services
            .Select(service => UserTypeOf(service, typeof(IPasswordHasher<>))
                ?? UserTypeOf(service, typeof(UserManager<>))
                ?? UserTypeOf(service, typeof(SignInManager<>)))
            .Append(userType).OfType<Type>().Distinct().ToList();
        foreach (var user in userTypes)
        {
            // User types are classes, which share one compiled form, so this also works ahead of time.
            var typed = (IUserTypeServices)Activator.CreateInstance(typeof(UserTypeServices<>).MakeGenericType(user))!;
            typed.TakeOver(services, reserve: user == userType);
        }
    }

    /// <summary>The registration that is used for each user type that is not excluded.</summary>
    public static IEnumerable<ServiceDescriptor> Winners(IServiceCollection services, Type definition) => services
        .Where(service => UserTypeOf(service, definition) is { } user && SetupOf(services, user)?.IsExcluded != true)
        .GroupBy(service => service.ServiceType, (_, registrations) => registrations.Last());

    public static IEnumerable<UserTypeSetup> Setups(IServiceCollection services) => services
        .Where(service => service.ServiceType == typeof(UserTypeSetup))
        .Select(service => (UserTypeSetup)service.ImplementationInstance!)
        .GroupBy(setup => setup.User, (_, setups) => setups.Last());

    public static UserTypeSetup? SetupOf(IServiceCollection services, Type user) =>
        Setups(services).FirstOrDefault(setup => setup.User == user);

    /// <summary>Null for a factory that does not declare what it makes.</summary>
    public static Type? ImplementationOf(ServiceDescriptor service) => service.ImplementationType
        ?? service.ImplementationInstance?.GetType()
        ?? (service.ImplementationFactory!.Method.ReturnType is var made && !made.IsAssignableFrom(service.ServiceType)
            ? made
            : null);

    /// <summary>Whether a hasher takes <see cref="PhcPasswordHasher{TUser}"/> in a constructor.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "A constructor that is in use is kept.")]
    public static bool WrapsOurHasher([NotNullWhen(true)] Type? hasher) => hasher is not null
        && hasher.GetConstructors().SelectMany(constructor => constructor.GetParameters())
            .Any(parameter => Is(parameter.ParameterType, typeof(PhcPasswordHasher<>)));

    public static bool Is(Type? type, Type definition) =>
        type is { IsGenericType: true } && type.GetGenericTypeDefinition() == definition;

    private static Type? UserTypeOf(ServiceDescriptor service, Type definition) =>
        !service.IsKeyedService && service.ServiceType.IsConstructedGenericType && Is(service.ServiceType, definition)
            ? service.ServiceType.GenericTypeArguments[0]
            : null;
}
