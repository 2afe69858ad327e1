namespace Identity.PhcHasher.Cli.Import;

internal static class Blanks
{
    /// <summary>Trims spaces, and the invisible marks that copying, joining files and DOS leave behind.</summary>
    public static string Trim(string? text)
    {
        var span = text.AsSpan();
        while (span is [var first, ..] && IsBlank(first))
        {
            span = span[1..];
        }

        while (span is [.., var last] && IsBlank(last))
        {
            span = span[..^1];
        }

        return span.Length == text?.Length ? text : span.ToString();
    }

    public static bool IsBlank(string? text) => Trim(text).Length == 0;

    private static bool IsBlank(char character) =>
        char.IsWhiteSpace(character) || character is '\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u001A';
}
