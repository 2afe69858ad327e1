using System.Data.Common;
using Microsoft.Data.Sqlite;
using MySqlConnector;
using Npgsql;
using Xunit;

namespace Identity.PhcHasher.TestSupport;

/// <summary>An empty database of a test's own, dropped on disposal.</summary>
public sealed class TestDatabase : IDisposable
{
    private readonly string _name = "phc_" + Guid.NewGuid().ToString("N");
    private readonly string _server;

    /// <param name="provider"><c>sqlite</c>, <c>postgres</c>, <c>mysql</c> or <c>sqlserver</c>.</param>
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
        var (isAbsent, reason) = (string.IsNullOrEmpty(_server), $"Needs a {provider} server: set {variable}.");

        // CI has no SQL Server, so this alone may skip there.
        Assert.SkipWhen(isAbsent && provider == "sqlserver", reason);
        Prerequisite.Require(!isAbsent, reason);
        ConnectionString = $"{_server};Database={_name}";
        Execute(_server, $"CREATE DATABASE {_name}");
    }

    public string Provider { get; }

    public string ConnectionString { get; }

    public string SqliteFile => Path.Combine(Path.GetTempPath(), _name + ".db");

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
            case "sqlserver":
                Execute(_server, $"ALTER DATABASE {_name} SET SINGLE_USER WITH ROLLBACK IMMEDIATE");
                Execute(_server, $"DROP DATABASE {_name}");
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
            "sqlite" => new SqliteConnection(),
            "postgres" => new NpgsqlConnection(),
            "mysql" => new MySqlConnection(),
            _ => DbProviderFactories.GetFactory(Provider).CreateConnection(),
        };
        connection.ConnectionString = connectionString;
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
