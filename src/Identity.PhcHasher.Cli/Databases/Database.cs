using System.Data;
using System.Data.Common;
using Identity.PhcHasher.Cli.Shell;
using Microsoft.Data.Sqlite;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>One open connection, for one caller at a time.</summary>
internal sealed class Database(SqlDialect dialect, DbConnection connection, CancellationToken cancellation)
    : IAsyncDisposable
{
    private Action? _onLost;

    public SqlDialect Dialect { get; } = dialect;

    public DbConnection Connection { get; } = connection;

    public static Task<Database> OpenAsync(
        SqlDialect dialect, string connectionString, bool readOnly, Invocation run) => OpenAsync(
            new(dialect, connectionString), text => dialect.CreateConnection(text, readOnly), firstSql: null, run);

    /// <summary>Opens another system's database, so that not even a query that the user wrote changes it.</summary>
    public static Task<Database> OpenSourceAsync(ConnectionTarget source, Invocation run) =>
        OpenAsync(source, source.Dialect.CreateSourceConnection, source.Dialect.BeginReadingSql, run);

    public DbCommand Command(string sql, params DbParameter[] parameters)
    {
        var command = Connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(parameters);
        return command;
    }

    /// <summary>The first value of the first row; null if there is none, or it is NULL.</summary>
    public async Task<object?> ScalarAsync(string sql, params DbParameter[] parameters)
    {
        await using var command = Command(sql, parameters);
        return await command.ExecuteScalarAsync(cancellation) is not DBNull and var value ? value : null;
    }

    /// <summary>The database's name, or a SQLite file's full path.</summary>
    public async Task<string> ReadNameAsync() => HashRow.TextOf(await ScalarAsync(Dialect.DatabaseNameSql)) ?? "";

    public async Task<List<T>> ListAsync<T>(string sql, Func<DbDataReader, T> read, params DbParameter[] parameters)
    {
        await using var command = Command(sql, parameters);
        return await ReadAllAsync(command, read, cancellation);
    }

    /// <summary>The same without a time limit, for a query that may have to read a whole table.</summary>
    public async Task<List<T>> SearchAsync<T>(string sql, Func<DbDataReader, T> read, params DbParameter[] parameters)
    {
        await using var command = Command(sql, parameters);
        command.CommandTimeout = 0;
        return await ReadAllAsync(command, read, cancellation);
    }

    /// <summary>Visits each row of a result that may be too large for memory.</summary>
    public async Task ForEachAsync(string sql, Action<DbDataReader> visit)
    {
        await using var command = Command(sql);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        while (await reader.ReadAsync(cancellation))
        {
            visit(reader);
        }
    }

    /// <summary>Whether only one statement failed, as for a missing permission or a timeout.</summary>
    public bool CanContinueAfter(Exception error) =>
        error is DbException && Connection.State == ConnectionState.Open && !cancellation.IsCancellationRequested;

    /// <summary>Runs a statement for the rows that have one of the values. It is short, and not cancelled.</summary>
    /// <param name="transaction">The open transaction, if there is one.</param>
    /// <param name="sql">Makes the statement from a condition.</param>
    /// <param name="column">The column to search.</param>
    /// <param name="values">Any number of values.</param>
    /// <param name="read">Reads a row of the result.</param>
    public async Task<List<T>> FindAsync<T>(
        DbTransaction? transaction,
        Func<string, string> sql,
        ColumnFacts column,
        IEnumerable<object> values,
        Func<DbDataReader, T> read)
    {
        List<T> rows = [];
        foreach (var list in ValueList.Of(Dialect, column, values))
        {
            await using var command = Command(sql(list.Condition), list.Parameters);
            command.Transaction = transaction;
            rows.AddRange(await ReadAllAsync(command, read, CancellationToken.None));
        }

        return rows;
    }

    public ValueTask DisposeAsync()
    {
        if (Connection.State != ConnectionState.Open)
        {
            _onLost?.Invoke();
        }

        return Connection.DisposeAsync();
    }

    private static async Task<List<T>> ReadAllAsync<T>(
        DbCommand command, Func<DbDataReader, T> read, CancellationToken cancellation)
    {
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        List<T> rows = [];
        while (await reader.ReadAsync(cancellation))
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    private static async Task<Database> OpenAsync(
        ConnectionTarget target, Func<string, DbConnection> create, string? firstSql, Invocation run)
    {
        var database = new Database(target.Dialect, Create(target, create, run.Redactor), run.Cancellation);
        try
        {
            await database.Connection.OpenAsync(run.Cancellation);
            foreach (var sql in new[] { target.Dialect.SessionSql, firstSql }.OfType<string>())
            {
                await database.ScalarAsync(sql);
            }

            database._onLost = () => run.HasLostConnection = true;
            return database;
        }
        catch (Exception error) when (!run.Cancellation.IsCancellationRequested)
        {
            var message = error is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_CANTOPEN }
                ? $"The SQLite file {SqliteDialect.NameFile(database.Connection.DataSource)} is missing or unreadable."
                : $"Cannot connect to the database: {run.Redactor.Describe(error)}";
            await database.DisposeAsync();
            throw new ToolException(message);
        }
    }

    private static DbConnection Create(ConnectionTarget target, Func<string, DbConnection> create, Redactor redactor)
    {
        try
        {
            var parts = new DbConnectionStringBuilder { ConnectionString = target.ConnectionString };
            foreach (string key in parts.Keys)
            {
                // Where a semicolon is missing, one value holds the next setting too, which may be the password.
                var value = $"{parts[key]}";
                string[] pieces = value.Contains('=') ? value.Split([' ', ',', '=', ':']) : [];
                Array.ForEach([value, .. pieces], piece => redactor.Hide(piece, key));
            }

            return create(target.ConnectionString);
        }
        catch (Exception error) when (error is not ToolException)
        {
            var mistake = ConnectionKeys.FindMistake([target.Dialect], target.ConnectionString);
            throw new ToolException($"The connection string is not valid for {target.Dialect.Name}: "
                + $"{mistake ?? "some of its settings cannot be used together"}.");
        }
    }
}
