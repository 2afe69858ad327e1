using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Identity.PhcHasher.Adapter;

internal interface IUserTypeServices
{
    /// <param name="services">The services.</param>
    /// <param name="reserve">Whether to add what is missing, so that Identity finds it there when it is added.</param>
    void TakeOver(IServiceCollection services, bool reserve);
}

/// <summary>
/// Puts our hasher and managers where Identity's stock ones are. A closed registration beats an open one.
/// </summary>
internal sealed class UserTypeServices<TUser> : IUserTypeServices
    where TUser : class
{
    private const DynamicallyAccessedMemberTypes Constructors = DynamicallyAccessedMemberTypes.PublicConstructors;

    public static void Exclude(IServiceCollection services)
    {
        var hasher = IdentityServices.SetupOf(services, typeof(TUser))?.Earlier
            ?? ServiceDescriptor.Scoped<IPasswordHasher<TUser>, PasswordHasher<TUser>>();
        Replace(services, IsOurHasher, _ => hasher);
        Replace(
            services,
            service => service is ManagerDescriptor && service.ServiceType.GenericTypeArguments[0] == typeof(TUser),
            service => ((ManagerDescriptor)service).Stock);
        services.AddSingleton(new UserTypeSetup(typeof(TUser), IsExcluded: true));
    }

    public void TakeOver(IServiceCollection services, bool reserve)
    {
        var setup = IdentityServices.SetupOf(services, typeof(TUser));
        if (setup is { IsExcluded: true })
        {
            return;
        }

        TakeOverHasher(services, isFirstCall: setup is null);
        TakeOverManager<UserManager<TUser>, PhcUserManager<TUser>>(services);
        TakeOverManager<SignInManager<TUser>, PhcSignInManager<TUser>>(services);
        if (reserve && !services.Any(service => service.ServiceType == typeof(UserManager<TUser>)))
        {
            services.Add(Manager<UserManager<TUser>, PhcUserManager<TUser>>(ServiceLifetime.Scoped));
            services.Insert(0, Manager<SignInManager<TUser>, PhcSignInManager<TUser>>(ServiceLifetime.Scoped));
        }
    }

    private static void TakeOverHasher(IServiceCollection services, bool isFirstCall)
    {
        var inUse = services.LastOrDefault(IsHasher) ?? CloseOpenHasher(services);
        var isOwn = inUse is not null && !IsOurHasher(inUse)
            && IdentityServices.ImplementationOf(inUse) != typeof(PasswordHasher<TUser>);
        if (isOwn && !isFirstCall && IsAroundOurs(inUse!))
        {
            return;
        }

        if (inUse is not null && !IsOurHasher(inUse) && (isOwn || isFirstCall))
        {
            KeepAsEarlier(services, inUse, isOwn);
        }
        else if (isFirstCall)
        {
            services.AddSingleton(new UserTypeSetup(typeof(TUser)));
        }

        var ours = ServiceDescriptor.Singleton<IPasswordHasher<TUser>, IdentityHasher<TUser>>();
        Replace(services, IsHasher, _ => ours);
        services.TryAdd(ours);

        // After an earlier call it took the place of ours, as a decorator does, or it asks for ours.
        bool IsAroundOurs(ServiceDescriptor hasher) =>
            !services.Any(IsOurHasher) || IdentityServices.WrapsOurHasher(IdentityServices.ImplementationOf(hasher));
    }

    private static void KeepAsEarlier(IServiceCollection services, ServiceDescriptor earlier, bool isOwn)
    {
        services.Add(new(typeof(ReplacedHasher<TUser>), Create, earlier.Lifetime));
        services.AddSingleton(new UserTypeSetup(typeof(TUser), earlier)
        {
            HasOwnHasher = isOwn,
            ResolveEarlier = ReplacedHasher<TUser>.In,
        });

        object Create(IServiceProvider scope) => new ReplacedHasher<TUser>(
            (IPasswordHasher<TUser>)(earlier.ImplementationInstance
                ?? earlier.ImplementationFactory?.Invoke(scope)
                ?? ActivatorUtilities.CreateInstance(scope, earlier.ImplementationType!)),
            isOwned: earlier.ImplementationInstance is null);
    }

    [UnconditionalSuppressMessage("Trimming", "IL2055", Justification = "The container would close it the same way.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "The user type is a class.")]
    private static ServiceDescriptor? CloseOpenHasher(IServiceCollection services) => services.LastOrDefault(service =>
        service is { IsKeyedService: false, ImplementationType: { } type }
        && service.ServiceType == typeof(IPasswordHasher<>) && type != typeof(IdentityHasher<>)) is { } open
        ? new(typeof(IPasswordHasher<TUser>), open.ImplementationType!.MakeGenericType(typeof(TUser)), open.Lifetime)
        : null;

    private static void TakeOverManager<
        [DynamicallyAccessedMembers(Constructors)] TStock, [DynamicallyAccessedMembers(Constructors)] TOurs>(
        IServiceCollection services)
        where TStock : class
        where TOurs : TStock
    {
        if (services.LastOrDefault(IsStock) is { Lifetime: var lifetime })
        {
            Replace(services, IsStock, service => Manager<TStock, TOurs>(service.Lifetime));

            // ValidateOnBuild cannot look into a factory. This shows it the constructor, and so a missing store.
            services.TryAdd(new ServiceDescriptor(typeof(TOurs), typeof(TOurs), lifetime));
        }

        static bool IsStock(ServiceDescriptor service) => !service.IsKeyedService
            && service.ServiceType == typeof(TStock) && service.ImplementationType == typeof(TStock);
    }

    // Options are not known while services are registered, so the choice is made later.
    private static ManagerDescriptor Manager<
        [DynamicallyAccessedMembers(Constructors)] TStock, [DynamicallyAccessedMembers(Constructors)] TOurs>(
        ServiceLifetime lifetime)
        where TStock : class
        where TOurs : TStock => new(
        new(typeof(TStock), typeof(TStock), lifetime),
        provider => provider.GetRequiredService<LiveSettings>().Current.ReplaceManagers
            ? ActivatorUtilities.CreateInstance<TOurs>(provider)
            : ActivatorUtilities.CreateInstance<TStock>(provider));

    private static bool IsHasher(ServiceDescriptor service) =>
        !service.IsKeyedService && service.ServiceType == typeof(IPasswordHasher<TUser>);

    private static bool IsOurHasher(ServiceDescriptor service) =>
        IsHasher(service) && service.ImplementationType == typeof(IdentityHasher<TUser>);

    private static void Replace(
        IServiceCollection services, Func<ServiceDescriptor, bool> which, Func<ServiceDescriptor, ServiceDescriptor> by)
    {
        for (var i = 0; i < services.Count; i++)
        {
            if (which(services[i]))
            {
                services[i] = by(services[i]);
            }
        }
    }
}

/// <summary>Our manager or the stock one, as <see cref="PhcPasswordHasherOptions.ReplaceManagers"/> says.</summary>
internal sealed class ManagerDescriptor(ServiceDescriptor stock, Func<IServiceProvider, object> factory)
    : ServiceDescriptor(stock.ServiceType, factory, stock.Lifetime)
{
    public ServiceDescriptor Stock { get; } = stock;
}
