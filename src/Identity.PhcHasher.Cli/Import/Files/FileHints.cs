namespace Identity.PhcHasher.Cli.Import;

/// <summary>What the command line says about the file.</summary>
/// <param name="Delimiter">Null to detect it.</param>
/// <param name="Columns">The names of the columns of a file without a header; otherwise null.</param>
/// <param name="IsMapped">Whether <c>--map</c> mentions a column, which helps to find the header.</param>
internal sealed record FileHints(string? Delimiter, string[]? Columns, Func<string, bool> IsMapped);
