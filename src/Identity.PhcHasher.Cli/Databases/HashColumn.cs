using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>A column that may hold hashes, to judge by its name and type.</summary>
/// <param name="TableName">Its table, as <c>--table</c> takes it.</param>
/// <param name="Table">Its table.</param>
/// <param name="Column">The column.</param>
internal sealed record HashColumn(string TableName, TableFacts Table, ColumnFacts Column)
{
    /// <summary>The options that make a command work on it. Null if no command can.</summary>
    public string? Options => Column.CanBeHash && FindId() is { } id
        ? ShellWords.Join("--table", TableName, "--id-column", id.Name, "--hash-column", Column.Name)
        : null;

    // An id need not be unique, since every write also compares the row's hash.
    private ColumnFacts? FindId() => Table.Columns
        .Where(other => other.CanBeId && other != Column)
        .OrderByDescending(other => other.IsUnique)
        .ThenByDescending(other => TableFacts.AreAlike(other.Name, TableNames.OfIdentity.IdColumn))
        .ThenBy(other => other.IsNullable)
        .FirstOrDefault();
}
