using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>What Unix, directories and some applications write in place of a hash, or before it.</summary>
internal static partial class PasswordMarks
{
    public static bool IsNone(string? hash) => hash is not null && None().IsMatch(hash);

    /// <summary><c>passwd -l</c> puts a mark before the hash. Django's <c>!</c> comes before random letters.</summary>
    public static bool IsLocked(string? hash) => hash is not null && Locked().IsMatch(hash);

    [GeneratedRegex(@"\A\s*(?i:\{CRYPT\})?(?:[!*]{1,2}|\*NP\*)\s*\z", RegexOptions.CultureInvariant)]
    private static partial Regex None();

    [GeneratedRegex(
        @"\A\s*(?i:\{CRYPT\})?(?:\*LK\*|\*LOCKED\*|!+[${]|![./A-Za-z0-9]{13}\s*\z)", RegexOptions.CultureInvariant)]
    private static partial Regex Locked();
}
