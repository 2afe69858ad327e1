using Identity.PhcHasher.Cli.Databases;

namespace Identity.PhcHasher.Cli.Journaling;

/// <summary>A journal's first line: which run it records, and on which table. It holds no connection string.</summary>
/// <param name="PhcJournal">The format's version.</param>
/// <param name="Command">The command that wrote it.</param>
/// <param name="Started">When.</param>
/// <param name="Provider">The kind of database.</param>
/// <param name="Database">Its name, or a SQLite file's full path. Not its host, which can have many names.</param>
/// <param name="Names">The table with its schema, and the two columns.</param>
/// <param name="Columns">All the table's columns, in their order.</param>
internal sealed record JournalHeader(
    int PhcJournal,
    string Command,
    DateTimeOffset Started,
    string Provider,
    string Database,
    TableNames Names,
    string[] Columns)
{
    public const int Version = 1;

    /// <summary>Whether the run added users. Otherwise it changed hashes.</summary>
    public bool IsOfImport() => Command == "import";

    public static async Task<JournalHeader> OfAsync(string command, Database database, UserTable table) => new(
        Version,
        command,
        DateTimeOffset.UtcNow,
        database.Dialect.Name,
        await database.ReadNameAsync(),
        table.Names,
        [.. table.Facts.Columns.Select(column => column.Name)]);
}
