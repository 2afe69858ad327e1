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
    IReadOnlyList<ProblemRow> Problems);

internal sealed record FormatCount(string? Format, string? WrappedFormat, string? Algorithm, string? Cost, long Rows);

internal sealed record KeyCount(string Id, long Rows, bool Configured, bool Current, bool SafeToRetire);

/// <param name="Width">Null if there is no limit.</param>
/// <param name="NewHashLength">The length of what a login or a new password writes.</param>
/// <param name="UpgradeLength">The longest that wrap or rotate would write; null if none, or without a limit.</param>
/// <param name="WideEnough">Whether both fit.</param>
internal sealed record ColumnFit(long? Width, int NewHashLength, int? UpgradeLength, bool WideEnough);
