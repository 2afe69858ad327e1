using System.Diagnostics;
using Identity.PhcHasher.Configuration;
using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Pipeline;

/// <summary>
/// One call to the service. It keeps the settings that it began with, whatever is reloaded meanwhile.
/// </summary>
/// <param name="Settings">The settings.</param>
/// <param name="Policy">The policy that it writes and judges by.</param>
/// <param name="Options">The caller's options.</param>
/// <param name="Synchronous">Whether it blocks instead of yielding.</param>
/// <param name="Cancellation">The caller's token.</param>
internal sealed record Call(
    HasherSettings Settings, Policy Policy, HashCallOptions? Options, bool Synchronous, CancellationToken Cancellation)
{
    /// <summary>Set for a login's check: a failure does a hash's work, and a match brings a due new hash.</summary>
    public LoginClock? Login { get; init; }

    /// <summary>False where the caller could not store a new hash.</summary>
    public bool MayRehash { get; init; } = true;

    /// <inheritdoc cref="Ticket.Patient"/>
    public bool IsPatient { get; init; }

    public EarlierHasher? EarlierHasher { get; init; }

    /// <summary>Only an asynchronous call for a known user has these.</summary>
    public IExternalChecks? ExternalChecks { get; init; }

    /// <summary>For the log.</summary>
    public string? UserId { get; init; }

    public Activity? Span { get; init; }

    private DeriveContext Context => new(Options?.Progress, 0, Cancellation) { KeptBytes = Settings.KeptBytes };

    public Job JobFor(string operation, Cost cost) =>
        new(operation, cost, Synchronous, Policy.WithEngines(Context))
        {
            IsPatient = IsPatient,
            OnAdmitted = AddWait,
        };

    private void AddWait(TimeSpan waited)
    {
        const string Tag = "phc.queue.wait";
        Login?.Waited += waited;
        Span?.SetTag(Tag, waited.TotalSeconds + (Span.GetTagItem(Tag) as double? ?? 0));
    }
}
