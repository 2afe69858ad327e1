using Identity.PhcHasher.Cli.Databases;

namespace Identity.PhcHasher.Cli.Import;

internal static class InsertSql
{
    public static string ParameterName(int row, int column) => $"@p{row}_{column}";

    /// <param name="dialect">The database.</param>
    /// <param name="table">Quoted.</param>
    /// <param name="columns">The columns to fill.</param>
    /// <param name="rows">How many rows.</param>
    /// <param name="keepsNumbers">Whether a key that the database may count up itself is among the columns.</param>
    public static string For(
        SqlDialect dialect, string table, IReadOnlyList<ColumnFacts> columns, int rows, bool keepsNumbers)
    {
        var names = string.Join(", ", columns.Select(column => dialect.Quote(column.Name)));
        var values = string.Join(", ", Enumerable.Range(0, rows).Select(
            row => $"({string.Join(", ", columns.Select((_, column) => ParameterName(row, column)))})"));
        var insert = $"INSERT INTO {table} ({names})";
        return (dialect, keepsNumbers) switch
        {
            (PostgresDialect, true) => $"{insert} OVERRIDING SYSTEM VALUE VALUES {values}",
            (SqlServerDialect, true) =>
                $"IF OBJECTPROPERTY(OBJECT_ID(N'{table.Replace("'", "''")}'), 'TableHasIdentity') = 1 "
                + $"SET IDENTITY_INSERT {table} ON; {insert} VALUES {values}",

            // A table may be declared to replace the row that an insert collides with.
            (SqliteDialect, _) => $"INSERT OR ABORT INTO {table} ({names}) VALUES {values}",
            _ => $"{insert} VALUES {values}",
        };
    }
}
