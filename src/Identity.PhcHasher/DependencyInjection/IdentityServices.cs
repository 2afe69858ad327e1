using Identity.PhcHasher.IdentityAdapter;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.DependencyInjection;

/// <summary>
/// Puts our hasher and managers where Identity's stock ones are. A closed registration beats an open one.
/// </summary>
internal static class IdentityServices
{
    public static void TakeOver(IServiceCollection services, Type? userType)
    {
        if (userType is not null)
        {
            Reserve(services, userType);
        }

        for (var i = 0; i < services.Count; i++)
        {
            var service = services[i];
            if (UserTypeOf(service, typeof(IPasswordHasher<>)) is { } user)
            {
                services[i] =
                    ServiceDescriptor.Singleton(service.ServiceType, typeof(PhcPasswordHasher<>).MakeGenericType(user));
            }
            else if ((Replace(service, typeof(UserManager<>), typeof(PhcUserManager<>))
                ?? Replace(service, typeof(SignInManager<>), typeof(PhcSignInManager<>))) is { } manager)
            {
                services[i] = manager;
            }
        }
    }

    public static Type? UserTypeOf(ServiceDescriptor service, Type definition) =>
        service is { IsKeyedService: false, ServiceType: { IsConstructedGenericType: true } type }
        && type.GetGenericTypeDefinition() == definition
            ? type.GenericTypeArguments[0]
            : null;

    // Identity adds its services only where there are none, so these keep their place when it is added later.
    private static void Reserve(IServiceCollection services, Type userType)
    {
        var hasher = typeof(IPasswordHasher<>).MakeGenericType(userType);
        if (!services.Any(service => service.ServiceType == hasher))
        {
            services.AddSingleton(hasher, typeof(PhcPasswordHasher<>).MakeGenericType(userType));
        }

        var userManager = typeof(UserManager<>).MakeGenericType(userType);
        if (!services.Any(service => service.ServiceType == userManager))
        {
            services.AddScoped(userManager);
            services.Insert(0, ServiceDescriptor.Scoped(
                typeof(SignInManager<>).MakeGenericType(userType), typeof(SignInManager<>).MakeGenericType(userType)));
        }
    }

    private static ManagerDescriptor? Replace(ServiceDescriptor service, Type stock, Type ours) =>
        UserTypeOf(service, stock) is { } user && service.ImplementationType == service.ServiceType
            ? new(service.ServiceType, ours.MakeGenericType(user), service.Lifetime)
            : null;
}

/// <summary>
/// Our manager or the stock one. Options are not known while services are registered, so it asks later.
/// </summary>
internal sealed class ManagerDescriptor(Type stock, Type ours, ServiceLifetime lifetime)
    : ServiceDescriptor(stock, Factory(stock, ours), lifetime)
{
    private static Func<IServiceProvider, object> Factory(Type stock, Type ours)
    {
        var (makeStock, makeOurs) =
            (ActivatorUtilities.CreateFactory(stock, []), ActivatorUtilities.CreateFactory(ours, []));
        return provider => provider.GetRequiredService<LiveSettings>().Current.ReplaceManagers
            ? makeOurs(provider, null)
            : makeStock(provider, null);
    }
}
