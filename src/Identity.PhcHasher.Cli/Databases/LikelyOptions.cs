namespace Identity.PhcHasher.Cli.Databases;

/// <summary>Suggests options when the table or a column is not found. It never chooses for the user.</summary>
internal static class LikelyOptions
{
    private const int MostListed = 5;

    /// <summary>A space and a sentence for the error; empty if there is nothing to suggest.</summary>
    /// <param name="database">The database.</param>
    /// <param name="table">The table, if that was found.</param>
    public static async Task<string> DescribeAsync(Database database, TableFacts? table)
    {
        var all = await FindAsync(database, table?.Schema ?? database.Connection.Database);
        var inTable = all.FindAll(found => found.Table.Sql == table?.Sql);

        // The users' table has a shorter name than their history: AspNetUsers, AspNetUserPasswordsHistory.
        var options = (inTable.Count > 0 ? inTable : all)
            .OrderByDescending(found => HasUsualName(found.Column))
            .ThenBy(found => found.Table.Name.Length)
            .Select(found => found.Options)
            .OfType<string>()
            .Take(MostListed)
            .ToList();
        return options.Count == 0 ? "" : $" These options may fit: {string.Join(", or ", options)}";
    }

    private static bool HasUsualName(ColumnFacts column) =>
        TableFacts.AreAlike(column.Name, "PasswordHash") || TableFacts.AreAlike(column.Name, "Password");

    private static async Task<List<HashColumn>> FindAsync(Database database, string schema)
    {
        try
        {
            return await HashColumnSearch.FindAsync(database, schema);
        }
        catch (Exception error) when (database.CanContinueAfter(error))
        {
            // The error that needed the suggestion matters more than this one.
            return [];
        }
    }
}
