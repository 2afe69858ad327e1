using System.Data;
using System.Data.Common;
using Microsoft.Data.SqlClient;

namespace Identity.PhcHasher.Cli.Databases;

internal sealed class SqlServerDialect : SqlDialect
{
    private const int LongestSizedText = 4000;

    public override string Name => "sqlserver";

    public override string TablesSql => """
        SELECT SCHEMA_NAME(o.schema_id), o.name, IIF(o.type = 'V', 1, 0),
            IIF(OBJECT_ID(QUOTENAME(o.name)) = o.object_id, 1, 0),
            IIF(EXISTS (SELECT 1 FROM sys.security_predicates p WHERE p.target_object_id = o.object_id), 1, 0)
        FROM sys.objects o WHERE o.type IN ('U', 'V')
        """;

    // max_length counts bytes, is -1 for (max), and for text and ntext is the size of a pointer.
    public override string ColumnsSql => """
        SELECT c.name, t.name,
            CASE WHEN c.max_length < 0 THEN NULL
                WHEN t.name IN ('nchar', 'nvarchar') THEN c.max_length / 2
                WHEN t.name IN ('char', 'varchar', 'binary', 'varbinary') THEN c.max_length END,
            c.is_nullable,
            IIF(c.default_object_id <> 0 OR c.is_identity = 1 OR c.is_computed = 1 OR t.name = 'timestamp', 1, 0),
            IIF(EXISTS (
                SELECT 1 FROM sys.indexes i
                JOIN sys.index_columns k ON k.object_id = i.object_id AND k.index_id = i.index_id
                WHERE i.object_id = c.object_id AND i.is_unique = 1 AND i.has_filter = 0 AND i.is_disabled = 0
                AND k.key_ordinal > 0
                GROUP BY i.index_id HAVING COUNT(*) = 1 AND MAX(k.column_id) = c.column_id), 1, 0)
        FROM sys.columns c CROSS APPLY (SELECT COALESCE(TYPE_NAME(c.system_type_id), '') AS name) t
        WHERE c.object_id = OBJECT_ID(QUOTENAME(@schema) + '.' + QUOTENAME(@name)) ORDER BY c.column_id
        """;

    // Without ANSI_WARNINGS a value that is too long is cut without an error.
    public override string SessionSql => "SET NOCOUNT OFF; SET ANSI_WARNINGS ON; SET XACT_ABORT ON";

    public override DbConnection CreateConnection(string connectionString, bool readOnly) =>
        new SqlConnection(new SqlConnectionStringBuilder(connectionString) { Pooling = false }.ConnectionString);

    public override string Quote(string identifier) => $"[{identifier.Replace("]", "]]")}]";

    public override string Limit(string query, int count, int skip = 0) =>
        $"{query} OFFSET {skip} ROWS FETCH NEXT {count} ROWS ONLY";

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
    // One size for all strings gives one query plan.
    public override DbParameter Parameter(string name, object? value, ColumnFacts? column = null) => value switch
    {
        string text => new SqlParameter(name, text)
        {
            SqlDbType = column?.Type is "char" or "varchar" ? SqlDbType.VarChar : SqlDbType.NVarChar,
            Size = text.Length <= LongestSizedText ? LongestSizedText : -1,
        },
        null when column?.Kind == ColumnKind.Binary =>
            new SqlParameter(name, SqlDbType.VarBinary) { Value = DBNull.Value },
        _ => new SqlParameter(name, value ?? DBNull.Value),
    };
}
