using System.Globalization;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Auditing;

/// <summary>Counts the users whom Identity cannot find by name, as after a move from Identity 2.</summary>
internal static class NormalizedNameCheck
{
    public static string Sql(SqlDialect dialect, TableFacts table, ColumnFacts column) =>
        $"SELECT COUNT(*) FROM {table.Sql} WHERE COALESCE({dialect.AsText(column)}, '') = ''";

    /// <returns>A warning, or null.</returns>
    public static async Task<string?> RunAsync(Database database, TableFacts table, Redactor redactor)
    {
        if (table.FindColumn("NormalizedUserName") is not { Kind: ColumnKind.Text } column)
        {
            return null;
        }

        try
        {
            var result = await database.ScalarAsync(Sql(database.Dialect, table, column));
            var count = Convert.ToInt64(result, CultureInfo.InvariantCulture);
            return count == 0
                ? null
                : $"{column.Name} is null or empty in {count:N0} of the rows. Those users cannot sign in by name, "
                    + "whatever their hash. Set it to the user name in upper case.";
        }
        catch (Exception error) when (database.CanContinueAfter(error))
        {
            // The audit needs the right to read only the id and the hash.
            return $"{column.Name} could not be checked: {redactor.Describe(error)}";
        }
    }
}
