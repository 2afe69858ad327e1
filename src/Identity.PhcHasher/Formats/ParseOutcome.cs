namespace Identity.PhcHasher.Formats;

internal enum ParseProblem
{
    Unrecognized,
    Malformed,
    Unsupported,
}

/// <summary>The readings that a string itself gives or, when there are none, why not.</summary>
internal readonly record struct ParseOutcome(
    Reading[] Readings, ParseProblem Problem = default, string? Format = null, string? Cause = null)
{
    public static ParseOutcome Failed(ParseProblem problem, string? format, string cause) =>
        new([], problem, format, cause);
}
