using Identity.PhcHasher.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.DependencyInjection;

/// <summary>The start-up lines about Identity's registrations.</summary>
internal static class RegistrationReport
{
    public static void Log(IServiceProvider provider, IServiceCollection services) =>
        new RegistrationCheck(services).LogWhatIsNotOurs(
            provider.GetRequiredService<Telemetry>().Logger,
            provider.GetRequiredService<LiveSettings>().Current.ReplaceManagers);
}
