namespace Identity.PhcHasher.Cli.Databases;

/// <summary>Finds the columns whose names suggest a password or a hash. It reads only the catalog.</summary>
internal static class HashColumnSearch
{
    /// <summary>A column's name must contain one of these, in any letter case.</summary>
    public static IReadOnlyList<string> Words { get; } = ["pass", "pwd", "hash"];

    public static string Sql(SqlDialect dialect) => dialect.ColumnNamesSql(
        name => $"({string.Join(" OR ", Words.Select(word => $"LOWER({name}) LIKE '%{word}%'"))})");

    /// <param name="database">The database.</param>
    /// <param name="schema">For MySQL, the database to search. Elsewhere all schemas are searched.</param>
    public static async Task<List<HashColumn>> FindAsync(Database database, string schema)
    {
        var rows = await database.ListAsync(
            Sql(database.Dialect),
            row => (Table: (Catalog.Text(row, 0), Catalog.Text(row, 1)), Column: Catalog.Text(row, 2)),
            database.Dialect.Parameter("@schema", schema));
        var names = rows.ToLookup(row => row.Table, row => row.Column);

        // A view has no rows of its own, and would show those of its tables a second time.
        var tables = (await Catalog.ListTablesAsync(database))
            .Where(table => !table.IsView && names.Contains((table.Schema, table.Name)))
            .OrderBy(table => table.ShortName, StringComparer.Ordinal);
        List<HashColumn> found = [];
        foreach (var table in tables)
        {
            var facts = await Catalog.DescribeAsync(database, table);
            found.AddRange(facts.Columns
                .Where(column => names[(table.Schema, table.Name)].Contains(column.Name) && HoldsText(column))
                .Select(column => new HashColumn(table.ShortName, facts, column)));
        }

        return found;
    }

    // A password history may be a list in one column. PostgreSQL's array types start with an underscore.
    private static bool HoldsText(ColumnFacts column) =>
        column.CanBeHash || column.Type is "json" or "jsonb" or "xml" or "_text" or "_varchar";
}
