using System.Data.Common;
using Npgsql;
using NpgsqlTypes;

namespace Identity.PhcHasher.Cli.Databases;

internal sealed class PostgresDialect : SqlDialect
{
    public override string Name => "postgres";

    public override IReadOnlyList<string> Aliases => ["postgresql", "pg", "pgsql", "psql", "npgsql"];

    public override string TablesSql => """
        SELECT n.nspname::text, c.relname::text, c.relkind IN ('v', 'm'), pg_table_is_visible(c.oid),
            row_security_active(c.oid), false, false
        FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
        WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm') AND n.nspname NOT IN ('pg_catalog', 'information_schema')
        """;

    // A domain counts as its base type. A unique index does not reach the tables that inherit from its own.
    public override string ColumnsSql => """
        SELECT a.attname::text, b.typname::text,
            CASE WHEN b.typname IN ('varchar', 'bpchar') THEN nullif(greatest(a.atttypmod, t.typtypmod), -1) - 4 END,
            NOT a.attnotnull, a.atthasdef OR a.attidentity <> '',
            (c.relkind = 'p' OR NOT c.relhassubclass) AND EXISTS (
                SELECT 1 FROM pg_index i WHERE i.indrelid = c.oid AND i.indisunique AND i.indisvalid
                AND i.indnkeyatts = 1 AND i.indkey[0] = a.attnum AND i.indpred IS NULL),
            pg_get_expr(d.adbin, d.adrelid)
        FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
        LEFT JOIN pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
        JOIN pg_type t ON t.oid = a.atttypid
        JOIN pg_type b ON b.oid = coalesce(nullif(t.typbasetype, 0), t.oid)
        WHERE n.nspname = @schema AND c.relname = @name ORDER BY a.attnum
        """;

    public override string ForeignKeysSql => """
        SELECT k.oid::text, n.nspname::text, c.relname::text, own.attname::text, other.attname::text
        FROM pg_constraint k JOIN pg_class c ON c.oid = k.conrelid JOIN pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_class t ON t.oid = k.confrelid JOIN pg_namespace tn ON tn.oid = t.relnamespace
        CROSS JOIN LATERAL unnest(k.conkey, k.confkey) AS pair(own, other)
        JOIN pg_attribute own ON own.attrelid = c.oid AND own.attnum = pair.own
        JOIN pg_attribute other ON other.attrelid = t.oid AND other.attnum = pair.other
        WHERE k.contype = 'f' AND tn.nspname = @schema AND t.relname = @name
        """;

    public override string DatabaseNameSql => "SELECT current_database()::text";

    // Not a setting of the session, which a connection pooler would pass on to the application.
    public override string BeginReadingSql => "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";

    public override string LockClause => " FOR UPDATE";

    // A partition is read through its parent. A temporary table belongs to another session.
    public override string ColumnNamesSql(Func<string, string> condition) => $"""
        SELECT n.nspname::text, c.relname::text, a.attname::text
        FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace JOIN pg_attribute a ON a.attrelid = c.oid
        WHERE NOT c.relispartition AND c.relpersistence <> 't' AND {condition("a.attname::text")}
        """;

    public override DbConnectionStringBuilder CreateBuilder() => new NpgsqlConnectionStringBuilder();

    public override DbConnection CreateConnection(string connectionString, bool readOnly)
    {
        var builder = new NpgsqlConnectionStringBuilder(connectionString)
        {
            Pooling = false,
            Multiplexing = false,
            IncludeErrorDetail = false,
        };
        builder.ApplicationName ??= "phc";
        return new NpgsqlConnection(builder.ConnectionString);
    }

    public override string AsText(ColumnFacts column) => column.Kind == ColumnKind.Binary
        ? $"encode({Quote(column.Name)}, 'escape')"
        : $"({Quote(column.Name)}::text COLLATE \"C\")";

    // The cast to text takes the padding off a char(n), so the parameter gets the same casts.
    public override string HoldsExactly(ColumnFacts column, string parameter) => column.Kind == ColumnKind.Binary
        ? $"{Quote(column.Name)} = {parameter}"
        : $"{Quote(column.Name)}::text COLLATE \"C\" = {parameter}{(column.Type == "bpchar" ? "::bpchar" : "")}::text";

    // The text of a timestamptz depends on the session's time zone.
    public override string Comparable(ColumnFacts column) =>
        $"({Quote(column.Name)}{(column.Type == "timestamptz" ? " AT TIME ZONE 'UTC'" : "")})::text";

    // As text, a string would make a citext or char(n) key compare in another order than it sorts in.
    public override DbParameter Parameter(string name, object? value, ColumnFacts? column = null) =>
        value is string && column is not null
            ? new NpgsqlParameter(name, NpgsqlDbType.Unknown) { Value = value }
            : new NpgsqlParameter(name, value ?? DBNull.Value);
}
