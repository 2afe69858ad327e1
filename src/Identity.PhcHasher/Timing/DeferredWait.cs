using System.Diagnostics;

namespace Identity.PhcHasher.Timing;

/// <summary>
/// The wait that makes a failed login last until the floor. Inside <see cref="RunAsync"/> it comes after the whole
/// login, so that the failure is counted first. Otherwise parallel guesses would gain that time before a lockout.
/// </summary>
internal sealed class DeferredWait
{
    private static readonly AsyncLocal<DeferredWait?> Ambient = new();

    private long _until;
    private long _untilIfDenied;
    private bool _isOpen = true;

    public static async Task<T> RunAsync<T>(Func<Task<T>> login)
    {
        if (Ambient.Value is { _isOpen: true })
        {
            return await login().ConfigureAwait(false);
        }

        var wait = Ambient.Value = new();
        try
        {
            return await login().ConfigureAwait(false);
        }
        finally
        {
            wait._isOpen = false;
            await DelayUntil(wait._until).ConfigureAwait(false);
        }
    }

    /// <summary>Waits, now or later, until a <see cref="Stopwatch"/> timestamp.</summary>
    public static Task WaitAsync(long until)
    {
        if (Ambient.Value is not { _isOpen: true } wait)
        {
            return DelayUntil(until);
        }

        wait._until = Math.Max(Math.Max(wait._until, wait._untilIfDenied), until);
        return Task.CompletedTask;
    }

    /// <summary>After a match: if the login is denied after all, it waits as long as a wrong password would.</summary>
    public static void WaitIfDenied(long until) => Ambient.Value?._untilIfDenied = until;

    // On the real clock: an application's fake one would never let the login end.
    private static Task DelayUntil(long timestamp) =>
        Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), timestamp) is { Ticks: > 0 } rest
            ? Task.Delay((int)Math.Ceiling(rest.TotalMilliseconds))
            : Task.CompletedTask;
}
