using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Hashes;

/// <summary>Adds to the library's cause what the circumstances suggest.</summary>
internal static partial class LikelyCause
{
    public const string Quoting = "a shell may have expanded its $ signs, so put it in single quotes";

    private const string ExternalPrefix = "$external$";
    private const int BcryptLength = 60;

    private static readonly int[] UsualWidths = [20, 25, 30, 32, 40, 45, 50, 60, 64, 70, 75, 80, 100, 120, 128, 255];

    /// <param name="hash">The string.</param>
    /// <param name="info">What the library says of it.</param>
    /// <param name="columnWidth">The width of the column that it came from, if that is known.</param>
    public static string? Of(string hash, HashInfo info, long? columnWidth = null)
    {
        var length = hash.AsSpan().TrimEnd(" \0").Length;
        return Add(info.Cause, info.Verdict switch
        {
            // The library has named the damage, or nothing is missing.
            _ when info.IsDamaged() || (info.Format == "bcrypt" && length >= BcryptLength) => null,

            // Argon2 allows any length of digest, so one that is cut at the right place still parses.
            PasswordVerdict.ValidNeedsRehash when info is { Format: "argon2", DigestLength: < 32 and not 16 }
                && (length == columnWidth || UsualWidths.Contains(length)) =>
                "its digest is unusually short, so it may have been cut off by a short column",
            PasswordVerdict.Malformed or PasswordVerdict.Unrecognized or PasswordVerdict.KeyUnavailable
                when length == columnWidth => "it fills its column, so it may have been cut off",
            PasswordVerdict.Malformed when UsualWidths.Contains(length) =>
                $"at exactly {length} characters it was probably cut off by a short column",
            PasswordVerdict.Unrecognized when hash is [' ' or '\t' or '"' or '\'', ..] =>
                "it starts with a space or a quote, which may not belong to it",
            _ => null,
        });
    }

    /// <summary>For a string that came through a shell.</summary>
    public static string? OfArgument(string hash, HashInfo info) =>
        !info.IsReadable && !info.IsDamaged() && LooksExpanded(hash)
            ? Add(info.Cause, Quoting)
            : Of(hash, info);

    public static string OfExternal(string hash) =>
        $"it holds no hash: the application asks {(ExternalSystem(hash) is { } name ? $"'{name}'" : "another system")} "
        + "to check the password, and stores a hash at the next login";

    /// <summary>The name in <c>$external$name</c>; null for any other string.</summary>
    public static string? ExternalSystem(string hash) => hash.StartsWith(ExternalPrefix, StringComparison.Ordinal)
        ? hash[ExternalPrefix.Length..].TrimEnd(' ', '\0', '\r', '\n')
        : null;

    public static bool LooksExpanded(string hash) => Remains().IsMatch(hash);

    private static string? Add(string? cause, string? hint) =>
        hint is null || cause is null ? hint ?? cause : $"{cause}; {hint}";

    // A shell takes $ and the letters after it for a variable, which is usually empty. It leaves $. and $/ alone.
    [GeneratedRegex(
        """
        \A(?!.*\$\w)(?:
            \z                                                                      # nothing is left
          | [=.] | \$[./] | /(?![A-Za-z0-9+/]*={1,2}\z|[A-Za-z0-9+/]{63}\z)         # what follows a name, unless base64
          | -(?:sha|scrypt)                                                         # $pbkdf2-sha256, $firebase-scrypt
          | pbkdf2_sha | bcrypt_sha | argon2= | (?:pbkdf2:sha[0-9]+|scrypt):[0-9]   # Django, Werkzeug
          | \{(?:bcrypt|argon2|scrypt|CRYPT|[A-Z0-9]+-CRYPT)[@}]                    # Spring, LDAP, Dovecot
        )
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Remains();
}
