using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>What the name of a column suggests, where that is enough to ask about it but not to read it.</summary>
internal static partial class ColumnHints
{
    // A name counts only if all its other words are about the account: "comments_disabled" blocks nobody.
    private const string Before = @"\A(?:is|has|was|can|b|f|flag|user|account|acct|member|customer|log[io]n|signin"
        + "|access|admin|soft|perm(?:anently)?|date|time|app|meta(?:data)?|status|flags|profile|security|auth|local"
        + "|settings|attributes|moderation|properties|public|private|raw|dspwp|zimbra|inet)*";

    private const string After = @"(?:out|at|on|date|time|timestamp|utc|gmt|flag|flg|yn|ind|mark|by|admin|user|account"
        + @"|log[io]n|signin|status)*\z";

    private const string Blocked = "(?:disabled?|ban(?:ned)?|(?:b?lock)(?:ed)?|suspend(?:ed)?|suspension|del(?:eted?)?"
        + "|deletion|deactivated?|inactive|expired|archived|removed|revoked|terminated|frozen|closed|discarded"
        + "|trashed|cancell?ed|prohibit(?:ed)?|denied|barred|blacklisted|spam(?:mer)?)";

    private const string Allowed = "(?:active|activated|enabled?|approved|allow(?:ed)?|canlog[io]n|cansignin)";

    public static bool IsTelling(string column) => ColumnNames.IsKnown(column) || MayBlock(column) || MayAllow(column)
        || MayEndLockout(column) || MayEndAccount(column) || IsStatus(column) || IsSalt(column)
        || MayHoldPassword(column);

    public static bool MayBlock(string column) => Blocking().IsMatch(ColumnNames.Fold(column));

    public static bool MayAllow(string column) => Allowing().IsMatch(ColumnNames.Fold(column));

    public static bool MayEndLockout(string column) => Until().IsMatch(ColumnNames.Fold(column));

    public static bool MayEndAccount(string column) => Expiry().IsMatch(ColumnNames.Fold(column));

    /// <summary>Its values mean something else in every system.</summary>
    public static bool IsStatus(string column) => Status().IsMatch(ColumnNames.Fold(column));

    /// <summary>May also be part of an address.</summary>
    public static bool MayBePlace(string column) => ColumnNames.Fold(column) is "state" or "estado" or "stato"
        or "userstate" or "customerstate" or "profilestate";

    /// <summary>Whether "blocked" or "suspended" in it is about something other than signing in.</summary>
    public static bool IsAboutOtherThings(string column) => OtherThings().IsMatch(ColumnNames.Fold(column));

    public static bool IsSalt(string column) => Salt().IsMatch(ColumnNames.Fold(column));

    public static bool MayHoldPassword(string column) =>
        column.Split('.') is var path && Password().IsMatch(ColumnNames.Fold(path[^1]))
        && (path.Length == 1 || ColumnNames.Fold(path[^1]) != "hash");

    public static bool MayHoldSecondFactor(string column) => SecondFactor().IsMatch(ColumnNames.Fold(column));

    [GeneratedRegex($"{Before}(?:{Blocked}|(?:non|not|un){Allowed}){After}")]
    private static partial Regex Blocking();

    [GeneratedRegex($"{Before}(?:{Allowed}|(?:non|not){Blocked}){After}")]
    private static partial Regex Allowing();

    [GeneratedRegex(
        $"{Before}(?:{Blocked}(?:out)?(?:until|till|ends?|expires|expiry|expiration)|cannotloginuntil){After}")]
    private static partial Regex Until();

    [GeneratedRegex($"{Before}(?:expires?|expiry|expiration|validuntil|validto|activeuntil){After}")]
    private static partial Regex Expiry();

    [GeneratedRegex(
        $@"{Before}(?:registration|lifecycle|workflow|aasm)?(?:status|state|statut|estado|stato)(?:id|code)?\z")]
    private static partial Regex Status();

    [GeneratedRegex(
        "subscri|pay|bill|plan|order|licen|news|mail|sms|phone|market|notif|comment|chat|card"
        + "|(?:first|last|sur|family|nick|display)name")]
    private static partial Regex OtherThings();

    [GeneratedRegex(
        @"\A(?!.*(?:answer|question|token|otp|reset|session|basalt)).*salt|\Apasswordkey\z")]
    private static partial Regex Salt();

    [GeneratedRegex(
        @"\A(?=.*(?:pass|pw|hash|bcrypt))(?:old|legacy|new|custom|user|login|auth|local|imported|temp|plain|clear|text"
        + @"|encrypted|crypted|hashed|digest|md5|sha|bcrypt|argon|scrypt|pbkdf|v|\d"
        + @"|password|passwd|pass|pwd|pw|hash)+\z")]
    private static partial Regex Password();

    [GeneratedRegex(
        @"\A(?:secondfactor|(?:encrypted|user|is|has)?(?:twofactor(?:auth)?|(?:google)?2fa|tfa|mfa|t?otp|authenticator)"
        + @"(?:secret(?:key)?|key|seed|factors|info|enabled))\z")]
    private static partial Regex SecondFactor();
}
