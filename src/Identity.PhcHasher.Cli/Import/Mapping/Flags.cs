using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Reads yes and no as databases and spreadsheets write them.</summary>
internal static partial class Flags
{
    private static readonly HashSet<string> Trues = Words("true wahr vrai verdadero vero waar verdadeiro");
    private static readonly HashSet<string> Falses = Words("false falsch faux falso onwaar");
    private static readonly HashSet<string> Yeses = Words("1 1.0 -1 t y yes on");
    private static readonly HashSet<string> Noes = Words("0 0.0 f n no off");
    private static readonly HashSet<string> OpenStates = Words("active enabled");
    private static readonly HashSet<string> ClosedStates = Words("inactive disabled banned blocked suspended deleted");

    public static bool IsBoolean(string text) => Trues.Contains(text.Trim()) || Falses.Contains(text.Trim());

    /// <summary>Empty is no, and a time is yes, as in <c>confirmed_at</c>.</summary>
    /// <param name="text">Trimmed.</param>
    /// <param name="field">Its name, for the error.</param>
    public static bool Read(string text, string field) =>
        text.Length > 0 && !Falses.Contains(text) && !Noes.Contains(text) && !IsZeroDate(text)
        && (Trues.Contains(text) || Yeses.Contains(text) || Time().IsMatch(text)
            ? true
            : throw new RowException($"its value for {field} is neither true, false nor a date"));

    /// <summary>Whether a value of the field <c>disabled</c> or <c>active</c> shuts the user out.</summary>
    public static bool ShutsOut(UserField field, string text) =>
        ClosedStates.Contains(text) || (!OpenStates.Contains(text)
            && (field == UserField.Disabled ? Read(text, "disabled") : !Read(text, "active")));

    /// <summary>MySQL's stand-in for no date.</summary>
    public static bool IsZeroDate(string text) => text.StartsWith("0000-00-00", StringComparison.Ordinal);

    private static HashSet<string> Words(string words) => new(words.Split(' '), StringComparer.OrdinalIgnoreCase);

    // Unix time, 2024-01-02 in any order, 2-Jan-24 and Jan 2, 2024. Which day it is does not matter.
    [GeneratedRegex(@"\A(?:\d{9,13}\z|\d+[-/.]\d+[-/.]\d+|\d+[- ]\p{L}{3,}[- ]\d+|\p{L}{3,} \d+,? \d{4})")]
    private static partial Regex Time();
}
