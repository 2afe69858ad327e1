using System.Data.Common;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>Turns the address that a hosting service gives out into a connection string.</summary>
internal static partial class ConnectionUrl
{
    private const string SslMode = "SslMode";

    // Any other parameter goes to the driver, which refuses what it does not know. None is dropped.
    private static readonly Dictionary<string, string> Keys = new(StringComparer.OrdinalIgnoreCase)
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["schema"] = "Search Path",
        ["sslmode"] = SslMode,
        ["ssl-mode"] = SslMode,
        ["ssl_mode"] = SslMode,
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
    };

    /// <summary>Null if the text is not an address.</summary>
    public static ConnectionTarget? Parse(string text)
    {
        if (Scheme().Match(text) is not { Success: true } scheme || scheme.Groups["name"].Value == "file")
        {
            return null;
        }

        var dialect = SqlDialect.Find(scheme.Groups["name"].Value);
        if (dialect is not (PostgresDialect or MySqlDialect))
        {
            throw new ToolException("Only postgresql:// and mysql:// addresses can be used: give a connection string.");
        }

        if (Rest().Match(text[scheme.Length..]) is not { Success: true } url)
        {
            throw new ToolException(
                $"The address is not valid for {dialect.Name}: write it as scheme://user:password@host:port/database, "
                + "with %2F, %3F and %40 for any other /, ? and @.");
        }

        var parts = new DbConnectionStringBuilder();
        foreach (var key in (string[])["Host", "Port", "Database", "Username", "Password"])
        {
            if (url.Groups[key].Length > 0)
            {
                parts[key] = Uri.UnescapeDataString(url.Groups[key].Value);
            }
        }

        foreach (var (name, value) in url.Groups["name"].Captures.Zip(url.Groups["value"].Captures))
        {
            var key = KeyOf(name.Value, dialect);
            parts[key] = key == SslMode ? SslModeOf(value.Value) : Uri.UnescapeDataString(value.Value);
        }

        return new(dialect, parts.ConnectionString);
    }

    private static string KeyOf(string parameter, SqlDialect dialect) =>
        parameter == "connect_timeout" && dialect is PostgresDialect
            ? "Timeout"
            : Keys.GetValueOrDefault(parameter) ?? parameter.Replace('_', ' ');

    private static string SslModeOf(string value) => value.Replace("-", "").Replace("_", "")
        .Replace("identity", "full", StringComparison.OrdinalIgnoreCase);

    // Some libraries add their driver's name, as in postgresql+psycopg.
    [GeneratedRegex(@"^(jdbc:)?(?<name>[A-Za-z][A-Za-z0-9]*)(\+\w+)?://")]
    private static partial Regex Scheme();

    // An @ after the host is refused: what looks like the host could then be a part of the password.
    [GeneratedRegex("""
        ^((?<Username>[^:/?]*)(:(?<Password>[^/?]*))?@)?
        (\[(?<Host>[0-9A-Fa-f:.]+)\]|(?<Host>[^:/?@]*))(:(?<Port>[0-9]+))?
        (/(?<Database>[^/?@]*))?
        (\?((?<name>[A-Za-z][A-Za-z_-]*)=(?<value>[^&@]*)(&|\z))*)?\z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Rest();
}
