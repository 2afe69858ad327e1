using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>What the name of a column suggests, where that is enough to ask about it but not to read it.</summary>
internal static partial class ColumnHints
{
    private const string OtherSecrets = "answer|question|token|otp|reset|session";
    private const string Passwords = "pass|pw|hash|bcrypt";
    private const string Keys = "secret(?:key)?|key|seed";

    public static bool IsTelling(string column) => ColumnNames.IsKnown(column) || IsSalt(column)
        || MayHoldPassword(column) || AccessNames.IsStatus(column) || AccessNames.Suggests(column) is not null;

    public static bool IsSalt(string column) => Salt().IsMatch(ColumnNames.Fold(column));

    public static bool MayHoldPassword(string column) =>
        column.Split('.') is var path && Password().IsMatch(ColumnNames.Fold(path[^1]))
        && (path.Length == 1 || ColumnNames.Fold(path[^1]) != "hash");

    public static bool MayHoldSecondFactor(string column) => SecondFactor().IsMatch(ColumnNames.Fold(column));

    public static bool MayHoldSecret(string column) => ColumnNames.HoldsPassword(column)
        || MayHoldSecondFactor(column) || Secret().IsMatch(ColumnNames.Fold(column));

    [GeneratedRegex($"salt|{Passwords}|{Keys}|{OtherSecrets}")]
    private static partial Regex Secret();

    [GeneratedRegex($@"\A(?!.*(?:{OtherSecrets}|basalt)).*salt|\Apasswordkey\z")]
    private static partial Regex Salt();

    [GeneratedRegex(
        $@"\A(?=.*(?:{Passwords}))(?:old|legacy|new|custom|user|login|auth|local|imported|temp|plain|clear|text"
        + @"|encrypted|crypted|hashed|digest|md5|sha|bcrypt|argon|scrypt|pbkdf|v|\d"
        + @"|password|passwd|pass|pwd|pw|hash)+\z")]
    private static partial Regex Password();

    [GeneratedRegex(
        @"\A(?:secondfactor|(?:encrypted|user|is|has)?(?:twofactor(?:auth)?|(?:google)?2fa|tfa|mfa|t?otp|authenticator)"
        + $@"(?:{Keys}|factors|info|enabled))\z")]
    private static partial Regex SecondFactor();
}
