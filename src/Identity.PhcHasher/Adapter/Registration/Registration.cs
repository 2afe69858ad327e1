using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Adapter;

/// <summary>What the <c>AddPhcPasswordHasher</c> overloads share.</summary>
internal static class Registration
{
    public static PhcPasswordHasherBuilder Add(IServiceCollection services, Type? userType)
    {
        var builder = AddServices(services, userType);
        if (!services.Any(service => service.ServiceType == typeof(DefaultSection)))
        {
            // First in line, so that code has the last word wherever it is registered.
            services.AddSingleton<DefaultSection>();
            services.Insert(
                0, ServiceDescriptor.Singleton<IConfigureOptions<PhcPasswordHasherOptions>>(DefaultSection.Of));
            services.AddSingleton<IOptionsChangeTokenSource<PhcPasswordHasherOptions>>(DefaultSection.Of);
        }

        return builder;
    }

    public static PhcPasswordHasherBuilder Add(
        IServiceCollection services, Type? userType, Action<PhcPasswordHasherOptions> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);
        var builder = Add(services, userType);
        services.Configure(configure);
        return builder;
    }

    public static PhcPasswordHasherBuilder Add(
        IServiceCollection services, Type? userType, IConfiguration configuration)
    {
        ArgumentNullException.ThrowIfNull(configuration);
        var builder = AddServices(services, userType);
        services.Configure<PhcPasswordHasherOptions>(options => OptionsBinder.Bind(options, configuration));
        services.AddSingleton<IOptionsChangeTokenSource<PhcPasswordHasherOptions>>(
            new ConfigurationChangeTokenSource<PhcPasswordHasherOptions>(configuration));
        return builder;
    }

    private static PhcPasswordHasherBuilder AddServices(IServiceCollection services, Type? userType)
    {
        ArgumentNullException.ThrowIfNull(services);
        if (!services.Any(service => service.ServiceType == typeof(LiveSettings)))
        {
            WarmUp.CompileValidation();
            CoreServices.Add(services);
            AddIdentityAdapter(services);
        }

        IdentityServices.TakeOver(services, userType);
        return new(services);
    }

    private static void AddIdentityAdapter(IServiceCollection services)
    {
        services.AddHttpContextAccessor();
        services.AddSingleton(typeof(IPasswordHasher<>), typeof(IdentityHasher<>));
        services.AddSingleton(typeof(IdentityHasher<>));
        services.TryAddSingleton(typeof(PhcPasswordHasher<>), typeof(ConfiguredHasher<>));
        services.AddHostedService(provider => new RegistrationReport(provider, services));

        // Open, because a closed one would make Identity's TryAdd leave out the stock password rules.
        services.Insert(0, ServiceDescriptor.Transient(typeof(IPasswordValidator<>), typeof(NewPasswordValidator<>)));

        var check = new RegistrationCheck(services);
        services.AddSingleton<IValidateOptions<PhcPasswordHasherOptions>>(check);
        services.AddSingleton<IValidateOptions<PasswordHasherOptions>>(check);
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IValidateOptions<IdentityOptions>>(check));
    }
}
