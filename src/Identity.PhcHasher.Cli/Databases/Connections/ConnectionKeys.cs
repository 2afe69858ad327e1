using System.ComponentModel;
using System.Data.Common;
using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>
/// Says what is wrong with a connection string. The drivers' messages cannot be used: they quote values, and what
/// follows a semicolon in an unquoted password looks like a key.
/// </summary>
internal static partial class ConnectionKeys
{
    // Spellings that the drivers accept but do not list.
    private static readonly string[] Synonyms =
    [
        "Data Source", "Filename", "Server", "Database", "User ID", "Username", "Trusted_Connection",
        "TrustServerCertificate",
    ];

    public static bool AreTakenBy(SqlDialect dialect, string connectionString) =>
        Succeeds(() => dialect.CreateBuilder().ConnectionString = connectionString);

    /// <summary>The first setting that none of the providers takes, in words; null if there is none.</summary>
    public static string? FindMistake(IReadOnlyList<SqlDialect> dialects, string connectionString)
    {
        var parts = new DbConnectionStringBuilder();
        if (!Succeeds(() => parts.ConnectionString = connectionString))
        {
            return "write it as in the application, as Key=Value pairs with semicolons between them";
        }

        var followsPassword = false;
        foreach (var (index, key) in parts.Keys.Cast<string>().Index())
        {
            if (!dialects.Any(dialect => Knows(dialect, key)))
            {
                var meant = Nearest(dialects, key);
                return Word().IsMatch(key) && (meant is not null || !followsPassword)
                    ? $"there is no key '{AsTyped(key)}'{(meant is null ? "" : $", but there is '{meant}'")}"
                    : $"the key of setting {index + 1} is unknown; put a value that has a semicolon in quotes";
            }

            if (!dialects.Any(dialect => Succeeds(() => dialect.CreateBuilder()[key] = parts[key])))
            {
                return $"the value of '{AsTyped(key)}' is not valid";
            }

            followsPassword |= Password().IsMatch($"{key}={parts[key]}");
        }

        return null;

        // The parser gives keys in lower case.
        string AsTyped(string key) =>
            connectionString.IndexOf(key, StringComparison.OrdinalIgnoreCase) is >= 0 and var start
                ? connectionString.Substring(start, key.Length)
                : key;
    }

    private static bool Knows(SqlDialect dialect, string key) => Succeeds(() => _ = dialect.CreateBuilder()[key]);

    private static string? Nearest(IReadOnlyList<SqlDialect> dialects, string key) => dialects
        .SelectMany(dialect => dialect.CreateBuilder().GetType().GetProperties()
            .Select(property => Attribute.GetCustomAttribute(property, typeof(DisplayNameAttribute))
                is DisplayNameAttribute shown ? shown.DisplayName : property.Name)
            .Concat(Synonyms)
            .Where(known => Knows(dialect, known)))
        .Select(known => (Key: known, Edits: Edits(key, known.ToLowerInvariant())))
        .Where(known => known.Edits <= Math.Min(2, key.Length / 2))
        .OrderBy(known => known.Edits)
        .Select(known => known.Key)
        .FirstOrDefault();

    // Levenshtein's distance.
    private static int Edits(string one, string other)
    {
        int[] above = [.. Enumerable.Range(0, other.Length + 1)];
        foreach (var letter in one)
        {
            var row = new int[above.Length];
            row[0] = above[0] + 1;
            for (var i = 1; i < row.Length; i++)
            {
                row[i] = Math.Min(Math.Min(row[i - 1], above[i]) + 1, above[i - 1] + (letter == other[i - 1] ? 0 : 1));
            }

            above = row;
        }

        return above[^1];
    }

    private static bool Succeeds(Action attempt)
    {
        try
        {
            attempt();
            return true;
        }
        catch (SystemException)
        {
            // Each driver has exception types of its own choice for a bad key or value.
            return false;
        }
    }

    [GeneratedRegex(@"^[a-z][a-z _-]{0,40}\z")]
    private static partial Regex Word();

    [GeneratedRegex("pass|pwd|psw", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Password();
}
