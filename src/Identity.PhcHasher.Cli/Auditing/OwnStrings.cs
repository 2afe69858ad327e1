using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Auditing;

/// <summary>
/// Finds the strings that the library writes, except Identity's own format, anywhere in a value. Asking the library
/// would miss a hash inside a JSON list, and would cost as much for each row as the audit does.
/// </summary>
internal static partial class OwnStrings
{
    /// <summary>The length of bcrypt's string. All others are longer.</summary>
    public const int ShortestLength = 60;

    /// <summary>For SQL's LIKE: each of these strings has three dollar signs or more.</summary>
    public const string LikePattern = "%$%$%$%";

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static bool AreIn(string value) => Start().IsMatch(value);

    public static IEnumerable<string> KeyIdsIn(string value) =>
        value.Contains("$pep1-", StringComparison.OrdinalIgnoreCase)
            ? KeyId().Matches(value).Select(match => match.Groups[1].Value)
            : [];

    [GeneratedRegex(@"\$(?:pep1-|wrap1-|argon2(?:id|i|d)\$|scrypt\$|pbkdf2-sha(?:256|512)\$|2[aby]\$)", AnyCase)]
    private static partial Regex Start();

    [GeneratedRegex(@"keyid=([a-z0-9.-]{1,8})\$", AnyCase)]
    private static partial Regex KeyId();
}
