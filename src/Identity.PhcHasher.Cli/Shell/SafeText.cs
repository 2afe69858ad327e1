using System.Globalization;
using System.Text;

namespace Identity.PhcHasher.Cli.Shell;

internal static class SafeText
{
    /// <summary>Escapes, as JSON would, each character that could control a terminal or reorder its text.</summary>
    public static string Escape(string text, string keep = "")
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var safe = new StringBuilder();
        foreach (var character in text)
        {
            _ = IsUnsafe(character) && !keep.Contains(character)
                ? safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}")
                : safe.Append(character);
        }

        return safe.ToString();
    }

    private static bool IsUnsafe(char character) => char.GetUnicodeCategory(character) is UnicodeCategory.Control
        or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
}
