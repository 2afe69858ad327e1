using System.Data.Common;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>Finds the provider of a connection string, where the string leaves no doubt.</summary>
internal static partial class ProviderInference
{
    public static SqlDialect Of(string connectionString, string option)
    {
        var able = SqlDialect.All.Where(dialect => ConnectionKeys.AreTakenBy(dialect, connectionString)).ToList();
        if (able.Count == 0)
        {
            throw new ToolException("The connection string is not valid for any provider: "
                + $"{ConnectionKeys.FindMistake(SqlDialect.All, connectionString) ?? $"give {option} to see why"}.");
        }

        // The drivers accept many of each other's keys. A sign of one database then decides, and else the usual keys.
        var parts = new DbConnectionStringBuilder { ConnectionString = connectionString };
        var likely = able.Count == 1 ? able : able.FindAll(dialect => HasSignOf(dialect, parts));
        likely = likely.Count > 0 ? likely : able.FindAll(dialect => HasKeysOf(dialect, parts));
        return likely is [var only] ? only : throw new ToolException(
            $"The connection string could be for {string.Join(" or ", able.Select(dialect => dialect.Name))}: "
            + $"give {option}.");
    }

    private static bool HasSignOf(SqlDialect dialect, DbConnectionStringBuilder parts)
    {
        var (server, port) = (Value(parts, "Data Source", "DataSource", "Server"), Value(parts, "Port"));
        var user = Value(parts, "Username", "User ID", "UserID", "User", "Uid");
        return dialect switch
        {
            SqliteDialect => SqliteFile().IsMatch(server) || File.Exists(server),
            PostgresDialect => port == "5432" || user == "postgres",
            MySqlDialect => port == "3306" || user == "root",
            _ => SqlServerAddress().IsMatch(server) || user == "sa",
        };
    }

    private static bool HasKeysOf(SqlDialect dialect, DbConnectionStringBuilder parts) => dialect switch
    {
        // A server's connection string also says who signs in.
        SqliteDialect => parts.Count == 1,
        PostgresDialect => parts.ContainsKey("Host") && parts.ContainsKey("Username"),
        SqlServerDialect => parts.ContainsKey("Initial Catalog"),
        _ => false,
    };

    private static string Value(DbConnectionStringBuilder parts, params string[] keys) =>
        Array.Find(keys, parts.ContainsKey) is { } key ? $"{parts[key]}" : "";

    [GeneratedRegex(@"^file:|\.(db3?|sqlite3?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SqliteFile();

    [GeneratedRegex(
        @"^(tcp:|\(local)|^[\w.-]+\\\w+$|,\s*[0-9]+$|\.database\.windows\.net$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SqlServerAddress();
}
