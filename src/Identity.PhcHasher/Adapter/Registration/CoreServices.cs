using System.Diagnostics.Metrics;
using Identity.PhcHasher.Pipeline;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Adapter;

/// <summary>Registers <see cref="PasswordHashService"/> and what it needs. None of it depends on Identity.</summary>
internal static class CoreServices
{
    public static void Add(IServiceCollection services)
    {
        services.AddLogging().AddMetrics().AddOptions<PhcPasswordHasherOptions>().ValidateOnStart();
        services.AddSingleton(provider => new SettingsValidator(
            [.. provider.GetServices<IPasswordHashFormat>()],
            services.Any(service => service.ServiceType == typeof(KeySourceCache))));
        services.AddSingleton<IValidateOptions<PhcPasswordHasherOptions>>(
            p => p.GetRequiredService<SettingsValidator>());
        services.AddSingleton<LiveSettings>();
        services.AddSingleton(provider => new Extra(provider.GetRequiredService<Telemetry>().Logger));
        services.AddSingleton<CurrentRequest>();
        services.AddSingleton(provider =>
        {
            var settings = provider.GetRequiredService<LiveSettings>();
            return new PepperKeyCache(
                provider.GetService<KeySourceCache>(), () => settings.Current, () => settings.ReloadWasRefused);
        });
        services.AddSingleton(provider => new Telemetry(
            provider.GetRequiredService<ILoggerFactory>().CreateLogger(Telemetry.Name),
            provider.GetRequiredService<IMeterFactory>().Create(Telemetry.Name)));
        services.AddSingleton(provider =>
        {
            var (settings, telemetry) =
                (provider.GetRequiredService<LiveSettings>(), provider.GetRequiredService<Telemetry>());
            RegistrationReport.Log(provider, services);
            return new PasswordHashService(
                () => settings.Current,
                provider.GetRequiredService<PepperKeyCache>(),
                provider.GetRequiredService<CurrentRequest>().Client,
                telemetry,
                ApplicationClock.Of(provider));
        });
        services.AddHostedService<StartUp>();
    }

    public static void AddKeyCache(
        IServiceCollection services, Func<IServiceProvider, IPepperKeySource> source, PepperKeySet? initialKeys) =>
        services.AddSingleton(provider =>
        {
            var settings = provider.GetRequiredService<LiveSettings>();
            var logger = provider.GetRequiredService<Telemetry>().Logger;
            return new KeySourceCache(
                source(provider), initialKeys, () => settings.Current.CacheAges, ApplicationClock.Of(provider), logger);
        });
}
