using System.Diagnostics;

namespace Identity.PhcHasher.Pipeline;

/// <summary>
/// Times one whole login, from the user's lookup to the count of its failure, without its waits in the queue. It uses
/// the real clock: an application's fake one would never let the login end.
/// </summary>
internal sealed class LoginClock
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly TaskCompletionSource _counted = new();

    public TimeSpan Waited { get; set; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start) - Waited;

    /// <summary>How many spellings of the password are tried. Each takes a check's time.</summary>
    public int Spellings { get; set; } = 1;

    /// <summary>The part of <see cref="Elapsed"/> that went to checking the password.</summary>
    public TimeSpan Checked { get; set; }

    /// <summary>Whether the password was tested against a row, so that a failure is counted too.</summary>
    public bool HasTestedRow { get; set; }

    /// <summary>Whether the login failed, whoever decided so.</summary>
    public bool HasFailed { get; set; }

    /// <summary>Whether it keeps a turn at an external system until it is counted. Later checks use it.</summary>
    public bool HasExternalTurn { get; set; }

    /// <summary>Ends when any failure has been counted, before the wait for the floor.</summary>
    public Task Counted => _counted.Task;

    public void Stop() => _counted.SetResult();
}
