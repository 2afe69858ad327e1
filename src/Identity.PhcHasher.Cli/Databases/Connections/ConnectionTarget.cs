using System.Data.Common;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>A database: its kind, and a connection string that its driver takes.</summary>
internal sealed record ConnectionTarget(SqlDialect Dialect, string ConnectionString)
{
    /// <param name="text">A connection string, a postgresql:// or mysql:// address, or a SQLite file's path.</param>
    /// <param name="provider">A provider's name or alias; null to infer it from the text.</param>
    /// <param name="providerOption">The option that gives the provider, for messages.</param>
    public static ConnectionTarget Parse(string text, string? provider, string providerOption)
    {
        var dialect = provider is null ? null : SqlDialect.Named(provider, providerOption);
        if (ConnectionUrl.Parse(text.Trim()) is { } address)
        {
            return dialect is null || dialect == address.Dialect
                ? address
                : throw new ToolException(
                    $"The address is for {address.Dialect.Name}, and not valid for {dialect.Name}.");
        }

        if (dialect is null or SqliteDialect && IsPath(text))
        {
            var parts = new DbConnectionStringBuilder { ["Data Source"] = text };
            return new(SqlDialect.All.OfType<SqliteDialect>().Single(), parts.ConnectionString);
        }

        return new(dialect ?? ProviderInference.Of(text, providerOption), text);
    }

    // A record would print the password.
    public override string ToString() => Dialect.Name;

    private static bool IsPath(string text) =>
        !text.Contains('=') || text.StartsWith(SqliteDialect.UriPrefix, StringComparison.Ordinal) || File.Exists(text);
}
