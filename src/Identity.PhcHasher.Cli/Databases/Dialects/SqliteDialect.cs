using System.Data.Common;
using Identity.PhcHasher.Cli.Shell;
using Microsoft.Data.Sqlite;

namespace Identity.PhcHasher.Cli.Databases;

internal sealed class SqliteDialect : SqlDialect
{
    private const string RowId = "_rowid_";

    public override string Name => "sqlite";

    public override string TablesSql =>
        "SELECT 'main', name, type = 'view', 1, 0 FROM sqlite_master WHERE type IN ('table', 'view')";

    // SQLite ignores a declared length, so no column has one.
    public override string ColumnsSql => """
        WITH c AS (SELECT *, pk = 1 AND (SELECT max(pk) FROM pragma_table_info(@name, @schema)) = 1 AS is_key
                   FROM pragma_table_xinfo(@name, @schema))
        SELECT c.name, c.type, NULL, NOT c."notnull",
            c.dflt_value IS NOT NULL OR c.hidden > 0 OR (c.is_key AND upper(c.type) = 'INTEGER'),
            c.is_key OR EXISTS (
                SELECT 1 FROM pragma_index_list(@name, @schema) i WHERE i."unique" AND NOT i.partial
                AND (SELECT count(*) = 1 AND max(name) = c.name FROM pragma_index_info(i.name, @schema)))
        FROM c ORDER BY c.cid
        """;

    public override DbConnection CreateConnection(string connectionString, bool readOnly)
    {
        // Neither mode creates a file. A read-only connection could not undo the journal that a killed run left.
        var builder = new SqliteConnectionStringBuilder(connectionString) { Pooling = false };
        builder.Mode = builder.Mode == SqliteOpenMode.ReadOnly && readOnly ? builder.Mode : SqliteOpenMode.ReadWrite;
        if (!builder.DataSource.StartsWith("file:", StringComparison.OrdinalIgnoreCase)
            && !File.Exists(builder.DataSource))
        {
            throw new ToolException("The SQLite file that the connection string names as Data Source does not exist.");
        }

        return new SqliteConnection(builder.ConnectionString);
    }

    public override string HoldsExactly(ColumnFacts column, string parameter) =>
        $"{Quote(column.Name)} = {parameter} COLLATE BINARY";

    public override DbParameter Parameter(string name, object? value, ColumnFacts? column = null) =>
        new SqliteParameter(name, value ?? DBNull.Value);

    public override async Task<ColumnFacts?> FindRowKeyAsync(Database database, TableFacts table)
    {
        var hasRowId = await database.ScalarAsync(
            "SELECT 1 FROM pragma_table_list(@name) WHERE type = 'table' AND NOT wr", Parameter("@name", table.Name));
        return hasRowId is null
            || table.Columns.Any(column => column.Name.Equals(RowId, StringComparison.OrdinalIgnoreCase))
            ? null
            : new(RowId, "integer", ColumnKind.Integer, null, IsNullable: false, HasDefault: true, IsUnique: true);
    }

    // Any column can hold any value; the declared type only says what was meant.
    public override ColumnKind KindOf(string type) =>
        type.Contains("int") ? ColumnKind.Integer
        : type.Contains("blob") || type.Contains("binary") ? ColumnKind.Binary
        : type.Contains("bool") ? ColumnKind.Boolean
        : ColumnKind.Text;
}
