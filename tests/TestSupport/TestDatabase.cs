using System.Data.Common;
using Microsoft.Data.Sqlite;
using MySqlConnector;
using Npgsql;

namespace Identity.PhcHasher.TestSupport;

/// <summary>An empty database of a test's own, dropped on disposal.</summary>
public sealed class TestDatabase : IDisposable
{
    private readonly string _name = "phc_" + Guid.NewGuid().ToString("N");
    private readonly string _server;

    /// <param name="provider"><c>sqlite</c>, <c>postgres</c> or <c>mysql</c>.</param>
    public TestDatabase(string provider)
    {
        Provider = provider;
        if (provider == "sqlite")
        {
            ConnectionString = $"Data Source={SqliteFile}";
            return;
        }

        var variable = $"PHC_TEST_{provider.ToUpperInvariant()}";
        _server = Environment.GetEnvironmentVariable(variable);
        Prerequisite.Require(!string.IsNullOrEmpty(_server), $"Needs a {provider} server: set {variable}.");
        ConnectionString = $"{_server};Database={_name}";
        Execute(_server, $"CREATE DATABASE {_name}");
    }

    public string Provider { get; }

    public string ConnectionString { get; }

    private string SqliteFile => Path.Combine(Path.GetTempPath(), _name + ".db");

    public DbConnection Open() => Open(ConnectionString);

    public void Execute(string sql) => Execute(ConnectionString, sql);

    public void Dispose()
    {
        switch (Provider)
        {
            case "sqlite":
                SqliteConnection.ClearPool(new SqliteConnection(ConnectionString));
                Array.ForEach(["", "-wal", "-shm", "-journal"], suffix => File.Delete(SqliteFile + suffix));
                break;
            case "postgres":
                Execute(_server, $"DROP DATABASE {_name} WITH (FORCE)");
                break;
            default:
                MySqlConnection.ClearPool(new MySqlConnection(ConnectionString));
                Execute(_server, $"DROP DATABASE {_name}");
                break;
        }
    }

    private DbConnection Open(string connectionString)
    {
        DbConnection connection = Provider switch
        {
            "sqlite" => new SqliteConnection(connectionString),
            "postgres" => new NpgsqlConnection(connectionString),
            _ => new MySqlConnection(connectionString),
        };
        connection.Open();
        return connection;
    }

    private void Execute(string connectionString, string sql)
    {
        using var connection = Open(connectionString);
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }
}
