using Identity.PhcHasher.Cli.Databases;

namespace Identity.PhcHasher.Cli.Import;

internal static class InsertSql
{
    public static string ParameterName(int row, int column) => $"@p{row}_{column}";

    /// <param name="dialect">The database.</param>
    /// <param name="table">Quoted.</param>
    /// <param name="columns">The columns to fill.</param>
    /// <param name="rows">How many rows.</param>
    /// <param name="keptKey">A key among the columns that the database may otherwise count up itself.</param>
    public static string For(
        SqlDialect dialect, string table, IReadOnlyList<ColumnFacts> columns, int rows, ColumnFacts? keptKey)
    {
        var names = string.Join(", ", columns.Select(column => dialect.Quote(column.Name)));
        var values = string.Join(", ", Enumerable.Range(0, rows).Select(
            row => $"({string.Join(", ", columns.Select((_, column) => ParameterName(row, column)))})"));
        var insert = $"INSERT INTO {table} ({names})";
        return (dialect, keptKey) switch
        {
            (PostgresDialect, not null) => $"{insert} OVERRIDING SYSTEM VALUE VALUES {values}",
            (SqlServerDialect, not null) =>
                $"IF COLUMNPROPERTY(OBJECT_ID({Literal(table)}), {Literal(keptKey.Name)}, 'IsIdentity') = 1 "
                + $"SET IDENTITY_INSERT {table} ON; {insert} VALUES {values}",

            // A table may be declared to replace the row that an insert collides with.
            (SqliteDialect, _) => $"INSERT OR ABORT INTO {table} ({names}) VALUES {values}",
            _ => $"{insert} VALUES {values}",
        };
    }

    private static string Literal(string text) => $"N'{text.Replace("'", "''")}'";
}
