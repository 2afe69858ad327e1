namespace Identity.PhcHasher.Cli.Import;

/// <summary>One user as the source has it.</summary>
/// <param name="Line">The line on which it starts, or its number among a database's or a sheet's rows.</param>
/// <param name="Get">
/// Gives a column's value; null for NULL or a missing key. For a damaged row it throws <see cref="RowException"/>.
/// </param>
internal sealed record SourceRow(long Line, Func<string, string?> Get)
{
    /// <summary>What <see cref="Line"/> counts.</summary>
    public string Unit { get; init; } = "line";

    /// <summary>Set only if the run reads several files.</summary>
    public string? File { get; init; }

    public string Place => File is null ? $"{Unit} {Line}" : $"{Unit} {Line} of {File}";

    public static SourceRow Damaged(long line, string reason) => new(line, _ => throw new RowException(reason));
}
