using System.Data.Common;
using Identity.PhcHasher.Cli.Shell;
using Microsoft.Data.Sqlite;

namespace Identity.PhcHasher.Cli.Databases;

internal sealed class SqliteDialect : SqlDialect
{
    public const string UriPrefix = "file:";
    public const string DataDirectory = "|DataDirectory|";

    private const string RowId = "_rowid_";

    public override string Name => "sqlite";

    public override IReadOnlyList<string> Aliases => ["sqlite3", "microsoftdatasqlite"];

    public override string TablesSql =>
        "SELECT 'main', name, type = 'view', 1, 0, 0, 0 FROM sqlite_master WHERE type IN ('table', 'view')";

    // SQLite ignores a declared length, so no column has one.
    public override string ColumnsSql => """
        WITH c AS (SELECT *, pk = 1 AND (SELECT max(pk) FROM pragma_table_info(@name, @schema)) = 1 AS is_key
                   FROM pragma_table_xinfo(@name, @schema))
        SELECT c.name, c.type, NULL, NOT c."notnull",
            c.dflt_value IS NOT NULL OR c.hidden > 0 OR (c.is_key AND upper(c.type) = 'INTEGER'),
            c.is_key OR EXISTS (
                SELECT 1 FROM pragma_index_list(@name, @schema) i WHERE i."unique" AND NOT i.partial
                AND (SELECT count(*) = 1 AND max(name) = c.name FROM pragma_index_info(i.name, @schema))),
            c.dflt_value
        FROM c ORDER BY c.cid
        """;

    // A key that names no column refers to the primary key.
    public override string ForeignKeysSql => """
        SELECT f.id, @schema, m.name, f."from",
            coalesce(f."to", (SELECT name FROM pragma_table_info(@name, @schema) WHERE pk = f.seq + 1))
        FROM sqlite_master m, pragma_foreign_key_list(m.name, @schema) f
        WHERE m.type = 'table' AND f."table" = @name COLLATE NOCASE
        """;

    public override string DatabaseNameSql => "SELECT file FROM pragma_database_list WHERE name = 'main'";

    public override string BeginReadingSql => "PRAGMA query_only = ON";

    /// <summary>The full path in quotes, unless it may be a mistyped connection string with a password in it.</summary>
    public static string NameFile(string dataSource)
    {
        var path = IsUri(dataSource)
            ? Uri.UnescapeDataString(dataSource[UriPrefix.Length..].Split('?')[0])
            : dataSource;
        return path.Length == 0 || path.AsSpan().ContainsAny("=@;\0") || path.Contains("://", StringComparison.Ordinal)
            ? "that the connection string names"
            : $"'{Path.GetFullPath(path)}'";
    }

    // Views and virtual tables have no root page. Asking for their columns fails if a table or a module is missing.
    public override string ColumnNamesSql(Func<string, string> condition) => $"""
        SELECT 'main', m.name, c.name FROM sqlite_master m, pragma_table_xinfo(m.name, 'main') c
        WHERE m.type = 'table' AND m.rootpage > 0 AND {condition("c.name")}
        """;

    public override DbConnectionStringBuilder CreateBuilder() => new SqliteConnectionStringBuilder();

    public override DbConnection CreateConnection(string connectionString, bool readOnly)
    {
        var builder = new SqliteConnectionStringBuilder(connectionString) { Pooling = false };
        if (builder.Mode == SqliteOpenMode.ReadOnly && !readOnly)
        {
            throw new ToolException("The connection string has Mode=ReadOnly: remove that, or --apply.");
        }

        // Neither mode creates a file. A read-only connection could not roll back the batch that a killed run left.
        builder.Mode = builder.Mode == SqliteOpenMode.ReadOnly ? builder.Mode : SqliteOpenMode.ReadWrite;
        if (!IsUri(builder.DataSource) && !File.Exists(builder.DataSource))
        {
            throw new ToolException($"The SQLite file {NameFile(builder.DataSource)} does not exist.");
        }

        return new SqliteConnection(builder.ConnectionString);
    }

    public override DbConnection CreateSourceConnection(string connectionString) => CreateConnection(
        new SqliteConnectionStringBuilder(connectionString) { Mode = SqliteOpenMode.ReadOnly }.ConnectionString,
        readOnly: true);

    public override string RelativeTo(string directory, string connectionString)
    {
        if (!ConnectionKeys.AreTakenBy(this, connectionString))
        {
            return connectionString;
        }

        var builder = new SqliteConnectionStringBuilder(connectionString);
        var path = builder.DataSource;
        builder.DataSource = path switch
        {
            _ when path.StartsWith(DataDirectory, StringComparison.OrdinalIgnoreCase) =>
                Path.Join(directory, path[DataDirectory.Length..].TrimStart('/', '\\')),
            _ when !IsUri(path) => Path.Combine(directory, path),
            _ when Path.IsPathRooted(path[UriPrefix.Length..]) => path,
            _ => UriPrefix + Uri.EscapeDataString(directory + "/") + path[UriPrefix.Length..],
        };
        return builder.ConnectionString;
    }

    public override string AsText(ColumnFacts column) => $"CAST({Quote(column.Name)} AS TEXT)";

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
    public override ColumnKind KindOf(string type) => type switch
    {
        _ when type.Contains("int") => ColumnKind.Integer,
        _ when type.Contains("blob") || type.Contains("binary") => ColumnKind.Binary,
        _ when type.Contains("bool") => ColumnKind.Boolean,
        _ => ColumnKind.Text,
    };

    private static bool IsUri(string path) => path.StartsWith(UriPrefix, StringComparison.OrdinalIgnoreCase);
}
