using System.Data.Common;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>All that differs from one database to the next.</summary>
internal abstract class SqlDialect
{
    public static IReadOnlyList<SqlDialect> All { get; } =
        [new SqliteDialect(), new PostgresDialect(), new MySqlDialect(), new SqlServerDialect()];

    public static string Names => string.Join(", ", All.Select(dialect => dialect.Name));

    /// <summary>The value of <c>--provider</c>.</summary>
    public abstract string Name { get; }

    /// <summary>Other names for it, in lower case and without separators.</summary>
    public abstract IReadOnlyList<string> Aliases { get; }

    /// <summary>
    /// Gives every table's schema and name, and whether it is a view, its name alone finds it, row-level security
    /// applies to it (NULL if unknown), the database keeps earlier versions of its rows, and it lacks transactions.
    /// </summary>
    public abstract string TablesSql { get; }

    /// <summary>
    /// Gives the <see cref="ColumnFacts"/>, except the kind, of table <c>@name</c> in <c>@schema</c>. The default
    /// is last, but a code page's number and collation may follow.
    /// </summary>
    public abstract string ColumnsSql { get; }

    /// <summary>
    /// Gives a row for each column of each foreign key to table <c>@name</c> in <c>@schema</c>: the key's id, its
    /// schema, table and column, and the column that it refers to.
    /// </summary>
    public abstract string ForeignKeysSql { get; }

    /// <summary>Gives schema, table and name of each column that is masked for this account.</summary>
    public virtual string? MaskedColumnsSql => null;

    public abstract string DatabaseNameSql { get; }

    /// <summary>Starts a transaction that is never committed, and is read-only if the database has that.</summary>
    public abstract string BeginReadingSql { get; }

    /// <summary>Follows a table's name, to lock what is read until the transaction ends.</summary>
    public virtual string LockHint => "";

    /// <summary>Follows a query, to lock what is read until the transaction ends.</summary>
    public virtual string LockClause => "";

    /// <summary>Whether a statement's count of rows includes those that its triggers wrote.</summary>
    public virtual bool CountsRowsOfTriggers => false;

    /// <summary>Runs first on each connection.</summary>
    public virtual string? SessionSql => null;

    /// <summary>The provider with this name or alias; null if there is none.</summary>
    public static SqlDialect? Find(string name)
    {
        var plain = string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        return All.FirstOrDefault(dialect => dialect.Name == plain || dialect.Aliases.Contains(plain));
    }

    /// <param name="name">A provider's name or alias.</param>
    /// <param name="option">The option that gave it, for the error.</param>
    public static SqlDialect Named(string name, string option) =>
        Find(name) ?? throw new ToolException($"{option} must be one of {Names}.");

    /// <summary>
    /// Gives schema, table and name of each column in the database whose name meets a condition. Views may be among
    /// the tables. Where a schema is a database, as in MySQL, it searches only <c>@schema</c>.
    /// </summary>
    /// <param name="condition">Makes the condition from the SQL for a column's name.</param>
    public abstract string ColumnNamesSql(Func<string, string> condition);

    /// <summary>Null if the catalog shows this account every table that <see cref="ColumnNamesSql"/> covers.</summary>
    public virtual Task<string?> WhyTablesMayBeHiddenAsync(Database database, string schema) =>
        Task.FromResult<string?>(null);

    /// <summary>The driver's own parser of connection strings, empty.</summary>
    public abstract DbConnectionStringBuilder CreateBuilder();

    public abstract DbConnection CreateConnection(string connectionString, bool readOnly);

    /// <summary>A connection for <see cref="BeginReadingSql"/>.</summary>
    public virtual DbConnection CreateSourceConnection(string connectionString) =>
        CreateConnection(connectionString, readOnly: true);

    /// <summary>Makes a relative path to the database's file start from this directory.</summary>
    public virtual string RelativeTo(string directory, string connectionString) => connectionString;

    public virtual string Quote(string identifier) => $"\"{identifier.Replace("\"", "\"\"")}\"";

    /// <summary>Cuts a query that ends in ORDER BY to that many rows.</summary>
    public virtual string Limit(string query, int count, int skip = 0) => $"{query} LIMIT {count} OFFSET {skip}";

    /// <summary>Cuts a query without an order to that many rows.</summary>
    public virtual string First(string query, int count) => Limit(query, count);

    /// <summary>A text or binary column as text in which ASCII can be searched, whatever its collation.</summary>
    public abstract string AsText(ColumnFacts column);

    /// <summary>A condition that the column holds just what was read from it, whatever its collation.</summary>
    public abstract string HoldsExactly(ColumnFacts column, string parameter);

    /// <summary>A parameter that is compared with or stored in the column as that column's own type.</summary>
    public abstract DbParameter Parameter(string name, object? value, ColumnFacts? column = null);

    /// <summary>A parameter as SQL that compares with the column in the order in which the column sorts.</summary>
    public virtual string Operand(string parameter, ColumnFacts column) => parameter;

    /// <summary>A column of any type as text, bytes or a number, which changes whenever its value does.</summary>
    public virtual string Comparable(ColumnFacts column) => Quote(column.Name);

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
