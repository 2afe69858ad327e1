using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Reads yes and no as databases and spreadsheets write them. Every text is trimmed already.</summary>
internal static partial class Flags
{
    private static readonly HashSet<string> Trues = Words("true wahr vrai verdadero vero waar verdadeiro");
    private static readonly HashSet<string> Falses = Words("false falsch faux falso onwaar");

    // The last of each are the spellings of MySQL's bit.
    private static readonly HashSet<string> Yeses = Words("1 1.0 -1 t y yes on infinity \u0001 b'1' 0x01 \\x01");
    private static readonly HashSet<string> Noes = Words("0 0.0 f n no off \0 \\0 b'0' 0x00 \\x00");

    private static readonly HashSet<string> OpenStates =
        Words("active enabled activated approved ok normal online offline away busy");

    private static readonly HashSet<string> Bans = Words("banned blocked suspended deactivated ldap_blocked");

    private static readonly HashSet<string> ClosedStates = Words(
        "inactive disabled deleted locked closed archived expired removed revoked terminated frozen deprovisioned");

    public static bool IsBoolean(string text) => Trues.Contains(text.Trim()) || Falses.Contains(text.Trim());

    public static bool IsTime(string text) => Time().IsMatch(text);

    public static bool IsOpenState(string text) => OpenStates.Contains(text);

    public static bool IsClosedState(string text) => IsBan(text) || ClosedStates.Contains(text);

    /// <summary>A word that hardly describes anything but an account.</summary>
    public static bool IsBan(string text) => Bans.Contains(text);

    /// <summary>Empty is no, and a time is yes, as in <c>confirmed_at</c>. Null if it is neither.</summary>
    public static bool? TryRead(string text) =>
        text.Length == 0 || Falses.Contains(text) || Noes.Contains(text) ? false
        : Trues.Contains(text) || Yeses.Contains(text) ? true
        : Moments.IsZero(text) ? false
        : IsTime(text) && !Moments.MayBeZero(text) ? true
        : null;

    /// <param name="text">The value.</param>
    /// <param name="field">Its name, for the error.</param>
    public static bool Read(string text, string field) =>
        TryRead(text) ?? throw new RowException($"its value for {field} is neither true, false nor a date");

    /// <summary>Whether a value of the field <c>disabled</c> or <c>active</c> blocks the user.</summary>
    public static bool Blocks(UserField field, string text) => IsClosedState(text)
        || (!IsOpenState(text) && (field == UserField.Disabled ? Read(text, "disabled") : !Read(text, "active")));

    private static HashSet<string> Words(string words) => new(words.Split(' '), StringComparer.OrdinalIgnoreCase);

    // Unix time, a spreadsheet's serial, 2024-01-02 in any order, 2-Jan-24 and Jan 2, 2024. The day does not matter.
    [GeneratedRegex(
        @"\A(?:\d{9,13}\z|[3-5]\d{4}(?:[.,]\d+)?\z|\d+[-/.]\d+[-/.]\d+"
        + @"|\d+[- ]\p{L}{3,}[- ]\d+|\p{L}{3,} +\d+,? \d{4})")]
    private static partial Regex Time();
}
