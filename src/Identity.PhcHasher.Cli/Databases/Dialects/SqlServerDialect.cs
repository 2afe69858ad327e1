using System.Data;
using System.Data.Common;
using System.Text;
using Microsoft.Data.SqlClient;

namespace Identity.PhcHasher.Cli.Databases;

internal sealed class SqlServerDialect : SqlDialect
{
    public const string SeesAllTablesSql =
        "SELECT HAS_PERMS_BY_NAME(QUOTENAME(DB_NAME()), 'DATABASE', 'VIEW DEFINITION')";

    private const int LongestSizedText = 4000;

    public override string Name => "sqlserver";

    public override IReadOnlyList<string> Aliases =>
        ["mssql", "mssqlserver", "sqlsrv", "azuresql", "sqlclient", "microsoftdatasqlclient", "systemdatasqlclient"];

    // An account without one of these permissions sees no predicates, even those that hide rows from it.
    public override string TablesSql => """
        SELECT SCHEMA_NAME(o.schema_id), o.name, IIF(o.type = 'V', 1, 0),
            IIF(OBJECT_ID(QUOTENAME(o.name)) = o.object_id, 1, 0),
            CASE WHEN EXISTS (SELECT 1 FROM sys.security_predicates p WHERE p.target_object_id = o.object_id) THEN 1
                WHEN 1 IN (HAS_PERMS_BY_NAME(QUOTENAME(DB_NAME()), 'DATABASE', 'VIEW DEFINITION'),
                    HAS_PERMS_BY_NAME(QUOTENAME(DB_NAME()), 'DATABASE', 'ALTER ANY SECURITY POLICY')) THEN 0 END,
            IIF(OBJECTPROPERTY(o.object_id, 'TableTemporalType') = 2, 1, 0), 0
        FROM sys.objects o WHERE o.type IN ('U', 'V')
        """;

    // max_length counts bytes, is -1 for (max), and for text and ntext is the size of a pointer.
    // The server fills a temporal table's period columns, which are "generated always" and need have no default.
    // A default that the account may not see counts as empty.
    public override string ColumnsSql => """
        SELECT c.name, t.name,
            CASE WHEN c.max_length < 0 THEN NULL
                WHEN t.name IN ('nchar', 'nvarchar') THEN c.max_length / 2
                WHEN t.name IN ('char', 'varchar', 'binary', 'varbinary') THEN c.max_length END,
            c.is_nullable,
            IIF(c.default_object_id <> 0 OR c.is_identity = 1 OR c.is_computed = 1 OR t.name = 'timestamp'
                OR c.generated_always_type <> 0, 1, 0),
            IIF(EXISTS (
                SELECT 1 FROM sys.indexes i
                JOIN sys.index_columns k ON k.object_id = i.object_id AND k.index_id = i.index_id
                WHERE i.object_id = c.object_id AND i.is_unique = 1 AND i.has_filter = 0 AND i.is_disabled = 0
                AND k.key_ordinal > 0
                GROUP BY i.index_id HAVING COUNT(*) = 1 AND MAX(k.column_id) = c.column_id), 1, 0),
            IIF(c.default_object_id = 0, NULL, COALESCE(OBJECT_DEFINITION(c.default_object_id), '')),
            CASE WHEN t.name IN ('char', 'varchar', 'text')
                THEN CAST(COLLATIONPROPERTY(c.collation_name, 'CodePage') AS int) END,
            c.collation_name
        FROM sys.columns c CROSS APPLY (SELECT COALESCE(TYPE_NAME(c.system_type_id), '') AS name) t
        WHERE c.object_id = OBJECT_ID(QUOTENAME(@schema) + '.' + QUOTENAME(@name)) ORDER BY c.column_id
        """;

    public override string ForeignKeysSql => """
        SELECT k.constraint_object_id, OBJECT_SCHEMA_NAME(k.parent_object_id), OBJECT_NAME(k.parent_object_id),
            COL_NAME(k.parent_object_id, k.parent_column_id), COL_NAME(k.referenced_object_id, k.referenced_column_id)
        FROM sys.foreign_key_columns k
        WHERE k.referenced_object_id = OBJECT_ID(QUOTENAME(@schema) + '.' + QUOTENAME(@name))
        """;

    // Before SQL Server 2022 UNMASK exists only for a whole database, and the column's test gives NULL.
    public override string MaskedColumnsSql => """
        SELECT s.name, t.name, c.name
        FROM sys.masked_columns c JOIN sys.tables t ON t.object_id = c.object_id
        JOIN sys.schemas s ON s.schema_id = t.schema_id
        WHERE c.is_masked = 1 AND COALESCE(
            HAS_PERMS_BY_NAME(QUOTENAME(s.name) + '.' + QUOTENAME(t.name), 'OBJECT', 'UNMASK', c.name, 'COLUMN'),
            HAS_PERMS_BY_NAME(QUOTENAME(DB_NAME()), 'DATABASE', 'UNMASK'), 0) = 0
        """;

    public override string DatabaseNameSql => "SELECT DB_NAME()";

    // SQL Server has no read-only transaction. Closing the connection rolls this one back.
    public override string BeginReadingSql => "BEGIN TRANSACTION";

    // HOLDLOCK also locks the range in which a new row would go, and reads past a row-versioning snapshot.
    public override string LockHint => " WITH (UPDLOCK, HOLDLOCK)";

    public override bool CountsRowsOfTriggers => true;

    // Without ANSI_WARNINGS a value that is too long is cut without an error.
    public override string SessionSql => "SET NOCOUNT OFF; SET ANSI_WARNINGS ON; SET XACT_ABORT ON";

    public override string ColumnNamesSql(Func<string, string> condition) => $"""
        SELECT SCHEMA_NAME(t.schema_id), t.name, c.name
        FROM sys.tables t JOIN sys.columns c ON c.object_id = t.object_id
        WHERE t.is_ms_shipped = 0 AND {condition("c.name")}
        """;

    // Without that permission, the catalog leaves out a table on which the account has no right.
    public override async Task<string?> WhyTablesMayBeHiddenAsync(Database database, string schema) =>
        await database.ScalarAsync(SeesAllTablesSql) is 1
            ? null
            : "Connect with an account that has VIEW DEFINITION on the database.";

    public override DbConnectionStringBuilder CreateBuilder() => new SqlConnectionStringBuilder();

    public override DbConnection CreateConnection(string connectionString, bool readOnly) =>
        new SqlConnection(new SqlConnectionStringBuilder(connectionString) { Pooling = false }.ConnectionString);

    // With MultipleActiveResultSets, a transaction that a statement starts must end in the same batch.
    public override DbConnection CreateSourceConnection(string connectionString) => CreateConnection(
        new SqlConnectionStringBuilder(connectionString) { MultipleActiveResultSets = false }.ConnectionString,
        readOnly: true);

    public override string Quote(string identifier) => $"[{identifier.Replace("]", "]]")}]";

    public override string Limit(string query, int count, int skip = 0) =>
        $"{query} OFFSET {skip} ROWS FETCH NEXT {count} ROWS ONLY";

    public override string First(string query, int count) => Limit($"{query} ORDER BY (SELECT NULL)", count);

    public override string AsText(ColumnFacts column) =>
        $"CAST({Quote(column.Name)} AS varchar(max)) COLLATE Latin1_General_BIN2";

    // Every collation ignores trailing spaces, and comparing binary values ignores trailing zeros.
    public override string HoldsExactly(ColumnFacts column, string parameter)
    {
        var (stored, read) = (AsBytes(Quote(column.Name)), AsBytes(parameter));
        return $"{stored} = {read} AND DATALENGTH({stored}) = DATALENGTH({read})";

        string AsBytes(string value) => column.Kind == ColumnKind.Binary
            ? $"CAST({value} AS varbinary(max))"
            : $"CAST(CAST({value} AS nvarchar(max)) AS varbinary(max))";
    }

    // Against an nvarchar, a varchar key is compared in another order than it sorts in, and its index goes unused.
    // A collation's name cannot be quoted, but comes from the server's own list.
    public override string Operand(string parameter, ColumnFacts column) => column.CodePage is { } page
        ? $"CAST({parameter} COLLATE {page.Collation} AS varchar(8000))"
        : parameter;

    // The driver needs other assemblies to read some types, and json alone cannot be cast to bytes.
    public override string Comparable(ColumnFacts column) => column is { Kind: ColumnKind.Other, Type: not "json" }
        ? $"CAST({Quote(column.Name)} AS varbinary(max))"
        : Quote(column.Name);

    // The driver converts a varchar to the database's code page, which may not be the column's, so only ASCII is sent
    // as one. One size for all strings gives one query plan.
    public override DbParameter Parameter(string name, object? value, ColumnFacts? column = null) => value switch
    {
        string text => new SqlParameter(name, text)
        {
            SqlDbType = column?.Type is "char" or "varchar" && Ascii.IsValid(text)
                ? SqlDbType.VarChar
                : SqlDbType.NVarChar,
            Size = text.Length <= LongestSizedText ? LongestSizedText : -1,
        },
        null when column is not null => new SqlParameter(name, TypeOfNull(column)) { Value = DBNull.Value },
        _ => new SqlParameter(name, value ?? DBNull.Value),
    };

    // All rows of an insert get one type for each column. A decimal is sent as text, so its null is too: as a decimal
    // without a scale, it would round the other rows' values.
    private static SqlDbType TypeOfNull(ColumnFacts column) => column switch
    {
        { Kind: ColumnKind.Binary } or { Type: "image" } => SqlDbType.VarBinary,
        { Type: "char" or "varchar" or "text" } => SqlDbType.VarChar,
        { Kind: ColumnKind.Text } or { Type: "decimal" or "numeric" or "json" or "vector" } => SqlDbType.NVarChar,
        { Type: "sql_variant" } => SqlDbType.Variant,
        _ => Enum.TryParse<SqlDbType>(column.Type, ignoreCase: true, out var type) ? type : SqlDbType.NVarChar,
    };
}
