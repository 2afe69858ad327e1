using System.Text.Json.Serialization;
using Identity.PhcHasher.Cli.Databases;

namespace Identity.PhcHasher.Cli.Auditing;

/// <summary>The shape of <c>audit --json</c>.</summary>
internal sealed record AuditReport(
    long Rows,
    IReadOnlyDictionary<string, long> Verdicts,
    IReadOnlyList<FormatCount> Formats,
    long Unpeppered,
    IReadOnlyList<KeyCount> Keys,
    ColumnFit Column,
    IReadOnlyList<ProblemRow> Problems,
    IReadOnlyList<CauseCount> Causes,
    long ExposedDigests,
    TimingAdvice Timing,
    OtherColumns OtherColumns);

internal sealed record CauseCount(string Cause, long Rows);

/// <param name="Floor">The value for <c>Timing:Floor</c>, which is never above <c>Timing:Cap</c>.</param>
/// <param name="Milliseconds">The time of a wrong password against the costliest kind of hash.</param>
/// <param name="Costliest">That kind; null for the policy.</param>
/// <param name="Rows">How many rows are of that kind; null for the policy.</param>
/// <param name="OverCap">Whether the cap made the floor lower than that kind needs.</param>
/// <param name="Complete">False if a check was stopped or left out, so that the true time may be longer.</param>
internal sealed record TimingAdvice(
    TimeSpan Floor, double Milliseconds, string? Costliest, long? Rows, bool OverCap, bool Complete);

internal sealed record FormatCount(string? Format, string? WrappedFormat, string? Algorithm, string? Cost, long Rows);

internal sealed record KeyCount(string Id, long Rows, bool Configured, bool Current, bool SafeToRetire)
{
    /// <summary>In words; null if it is safe to retire.</summary>
    [JsonIgnore]
    public string? ReasonToKeep { get; init; }
}

/// <param name="Width">Null if there is no limit.</param>
/// <param name="NewHashLength">The length of what a login or a new password writes.</param>
/// <param name="UpgradeLength">The longest that wrap or rotate would write; null if none, or without a limit.</param>
/// <param name="WideEnough">Whether both fit.</param>
internal sealed record ColumnFit(long? Width, int NewHashLength, int? UpgradeLength, bool WideEnough);
