namespace Identity.PhcHasher.Cli.Import;

/// <summary>What the command line says about the files. What is null is detected.</summary>
/// <param name="IsMapped">Whether <c>--map</c> mentions a column, which helps to find the header.</param>
/// <param name="IsRequired">Whether the target table needs a column of that name.</param>
/// <param name="Ignored">What not to read.</param>
internal sealed record FileHints(Func<string, bool> IsMapped, Func<string, bool> IsRequired, IgnoredColumns Ignored)
{
    public string? Encoding { get; init; }

    public string? Delimiter { get; init; }

    /// <summary>The names of the columns of a file without a header.</summary>
    public string[]? Columns { get; init; }

    public TextDialect? Dialect { get; init; }

    public string? Sheet { get; init; }
}
