using System.Data.Common;
using MySqlConnector;

namespace Identity.PhcHasher.Cli.Databases;

internal sealed class MySqlDialect : SqlDialect
{
    public override string Name => "mysql";

    public override IReadOnlyList<string> Aliases => ["mariadb", "maria", "mysql2", "mysqlconnector", "pomelo"];

    public override string TablesSql => """
        SELECT TABLE_SCHEMA, TABLE_NAME, TABLE_TYPE LIKE '%VIEW', TABLE_SCHEMA <=> DATABASE(), 0,
            TABLE_TYPE = 'SYSTEM VERSIONED',
            ENGINE IN (SELECT e.ENGINE FROM information_schema.ENGINES e WHERE e.TRANSACTIONS = 'NO')
        FROM information_schema.TABLES
        WHERE TABLE_SCHEMA NOT IN ('information_schema', 'performance_schema', 'mysql', 'sys')
        """;

    // The catalog ignores letter case, but table names may not.
    public override string ColumnsSql => """
        SELECT c.COLUMN_NAME, c.DATA_TYPE, c.CHARACTER_MAXIMUM_LENGTH, c.IS_NULLABLE = 'YES',
            COALESCE(c.COLUMN_DEFAULT, 'NULL') <> 'NULL'
                OR c.EXTRA LIKE '%auto_increment%' OR c.EXTRA LIKE '%GENERATED%',
            c.COLUMN_NAME IN (
                SELECT MAX(s.COLUMN_NAME) FROM information_schema.STATISTICS s
                WHERE s.TABLE_SCHEMA = @schema AND s.TABLE_NAME = @name AND s.NON_UNIQUE = 0
                AND CAST(s.TABLE_NAME AS BINARY) = CAST(@name AS BINARY)
                GROUP BY s.INDEX_NAME HAVING COUNT(*) = 1 AND COUNT(s.COLUMN_NAME) = 1),
            NULLIF(c.COLUMN_DEFAULT, 'NULL')
        FROM information_schema.COLUMNS c
        WHERE c.TABLE_SCHEMA = @schema AND c.TABLE_NAME = @name
        AND CAST(c.TABLE_NAME AS BINARY) = CAST(@name AS BINARY)
        ORDER BY c.ORDINAL_POSITION
        """;

    public override string ForeignKeysSql => """
        SELECT CONSTRAINT_NAME, TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, REFERENCED_COLUMN_NAME
        FROM information_schema.KEY_COLUMN_USAGE
        WHERE REFERENCED_TABLE_SCHEMA = @schema AND REFERENCED_TABLE_NAME = @name
        """;

    public override string DatabaseNameSql => "SELECT DATABASE()";

    // Changing a table's definition ends a transaction, so the session is read-only too.
    public override string BeginReadingSql => "SET SESSION TRANSACTION READ ONLY; START TRANSACTION READ ONLY";

    public override string LockClause => " FOR UPDATE";

    // Outside strict mode a value that is too long is cut without an error. Setting the whole mode also drops
    // NO_BACKSLASH_ESCAPES, under which the driver's quoting of values would be wrong.
    public override string SessionSql => "SET SESSION sql_mode = 'STRICT_ALL_TABLES'";

    public override string ColumnNamesSql(Func<string, string> condition) => $"""
        SELECT TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME FROM information_schema.COLUMNS
        WHERE TABLE_SCHEMA = @schema AND {condition("COLUMN_NAME")}
        """;

    // The catalog leaves out a table on which the account has no right, and does not show the rights of its roles.
    // But the server says that a table does not exist only to an account that could have read it.
    public override async Task<string?> WhyTablesMayBeHiddenAsync(Database database, string schema)
    {
        try
        {
            await database.ScalarAsync($"SELECT 1 FROM {Quote(schema)}.phc_{Guid.NewGuid():N}");
        }
        catch (MySqlException error) when (database.CanContinueAfter(error))
        {
            if (error.ErrorCode == MySqlErrorCode.NoSuchTable)
            {
                return null;
            }
        }

        return "Connect with an account that has SELECT on the whole database.";
    }

    public override DbConnectionStringBuilder CreateBuilder() => new MySqlConnectionStringBuilder();

    // By default the driver takes every char(36) for a GUID, and fails on one that is not.
    public override DbConnection CreateConnection(string connectionString, bool readOnly) => new MySqlConnection(
        new MySqlConnectionStringBuilder(connectionString)
        {
            Pooling = false,
            GuidFormat = MySqlGuidFormat.None,
            OldGuids = false,
            AllowZeroDateTime = false,
            ConvertZeroDateTime = true,
            TreatTinyAsBoolean = false,
            NoBackslashEscapes = false,
        }.ConnectionString);

    public override string Quote(string identifier) => $"`{identifier.Replace("`", "``")}`";

    public override string AsText(ColumnFacts column) => $"CONVERT({Quote(column.Name)} USING latin1)";

    public override string HoldsExactly(ColumnFacts column, string parameter) => column.Kind == ColumnKind.Binary
        ? $"{Quote(column.Name)} = {parameter}"
        : $"CAST(CONVERT({Quote(column.Name)} USING utf8mb4) AS BINARY) = CAST({parameter} AS BINARY)";

    public override string Comparable(ColumnFacts column) => $"CAST({Quote(column.Name)} AS BINARY)";

    public override DbParameter Parameter(string name, object? value, ColumnFacts? column = null) =>
        new MySqlParameter(name, value is Guid guid ? guid.ToString() : value ?? DBNull.Value);
}
