using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Adapter;

internal static class ApplicationClock
{
    /// <summary>The application's clock, or the system's if that lacks something, as a mock often does.</summary>
    public static TimeProvider Of(IServiceProvider provider) => provider.GetRequiredService<Extra>().Try(
        () => provider.GetService<TimeProvider>() is { } time && IsWhole(time) ? time : TimeProvider.System,
        otherwise: TimeProvider.System);

    private static bool IsWhole(TimeProvider time)
    {
        using var timer = time.CreateTimer(_ => { }, null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        return timer is not null && time.GetElapsedTime(time.GetTimestamp()) >= TimeSpan.Zero;
    }
}
