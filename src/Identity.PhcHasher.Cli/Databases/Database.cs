using System.Data;
using System.Data.Common;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>One open connection, for one caller at a time.</summary>
internal sealed class Database(SqlDialect dialect, DbConnection connection, CancellationToken cancellation)
    : IAsyncDisposable
{
    private Action? _onLost;

    public SqlDialect Dialect { get; } = dialect;

    public DbConnection Connection { get; } = connection;

    public static async Task<Database> OpenAsync(
        SqlDialect dialect, string connectionString, bool readOnly, Invocation run)
    {
        var database = new Database(
            dialect, Create(dialect, connectionString, readOnly, run.Redactor), run.Cancellation);
        try
        {
            await database.Connection.OpenAsync(run.Cancellation);
            if (dialect.SessionSql is { } sql)
            {
                await database.ScalarAsync(sql);
            }

            database._onLost = () => run.HasLostConnection = true;
            return database;
        }
        catch (Exception error) when (!run.Cancellation.IsCancellationRequested)
        {
            await database.DisposeAsync();
            throw new ToolException($"Cannot connect to the database: {run.Redactor.Describe(error)}");
        }
    }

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

    public async Task<List<T>> ListAsync<T>(string sql, Func<DbDataReader, T> read, params DbParameter[] parameters)
    {
        await using var command = Command(sql, parameters);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        List<T> rows = [];
        while (await reader.ReadAsync(cancellation))
        {
            rows.Add(read(reader));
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

    private static DbConnection Create(SqlDialect dialect, string connectionString, bool readOnly, Redactor redactor)
    {
        try
        {
            var parts = new DbConnectionStringBuilder { ConnectionString = connectionString };
            foreach (string key in parts.Keys)
            {
                // Where a semicolon is missing, one value holds the next setting too, which may be the password.
                var value = $"{parts[key]}";
                string[] pieces = value.Contains('=') ? value.Split([' ', ',', '=', ':']) : [];
                Array.ForEach([value, .. pieces], piece => redactor.Hide(piece, key));
            }

            return dialect.CreateConnection(connectionString, readOnly);
        }
        catch (Exception error) when (error is not ToolException)
        {
            // The drivers' messages quote the part that they stumble on.
            throw new ToolException(
                $"The connection string is not valid for {dialect.Name}: "
                + "write it as in the application, as Key=Value pairs with semicolons between them.");
        }
    }
}
