using System.Data.Common;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>All that differs from one database to the next.</summary>
internal abstract class SqlDialect
{
    public static IReadOnlyList<SqlDialect> All { get; } =
        [new SqliteDialect(), new PostgresDialect(), new MySqlDialect(), new SqlServerDialect()];

    /// <summary>The value of <c>--provider</c>.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// Gives every table's schema and name, and whether it is a view, its bare name finds it, and row-level security
    /// applies to it.
    /// </summary>
    public abstract string TablesSql { get; }

    /// <summary>
    /// Gives the <see cref="ColumnFacts"/>, but for the kind, of table <c>@name</c> in <c>@schema</c>.
    /// </summary>
    public abstract string ColumnsSql { get; }

    /// <summary>Runs first on each connection.</summary>
    public virtual string? SessionSql => null;

    public abstract DbConnection CreateConnection(string connectionString, bool readOnly);

    public virtual string Quote(string identifier) => $"\"{identifier.Replace("\"", "\"\"")}\"";

    /// <summary>Cuts a query that ends in ORDER BY to that many rows.</summary>
    public virtual string Limit(string query, int count, int skip = 0) => $"{query} LIMIT {count} OFFSET {skip}";

    /// <summary>A condition that the column holds just what was read from it, whatever its collation.</summary>
    public abstract string HoldsExactly(ColumnFacts column, string parameter);

    /// <summary>A parameter that is compared with or stored in the column as that column's own type.</summary>
    public abstract DbParameter Parameter(string name, object? value, ColumnFacts? column = null);

    /// <summary>A hidden column that is unique and runs in the order of storage, where tables have one.</summary>
    public virtual Task<ColumnFacts?> FindRowKeyAsync(Database database, TableFacts table) =>
        Task.FromResult<ColumnFacts?>(null);

    public virtual ColumnKind KindOf(string type) => type switch
    {
        "char" or "varchar" or "nchar" or "nvarchar" or "bpchar" or "citext" => ColumnKind.Text,
        "text" or "ntext" or "tinytext" or "mediumtext" or "longtext" => ColumnKind.Text,
        "binary" or "varbinary" or "bytea" or "blob" or "tinyblob" or "mediumblob" or "longblob" => ColumnKind.Binary,
        "int" or "tinyint" or "smallint" or "mediumint" or "bigint" or "int2" or "int4" or "int8" => ColumnKind.Integer,
        "uuid" or "uniqueidentifier" => ColumnKind.Guid,
        "bool" or "bit" => ColumnKind.Boolean,
        _ => ColumnKind.Other,
    };
}
