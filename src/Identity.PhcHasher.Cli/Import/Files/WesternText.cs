using System.Text;
using System.Text.Unicode;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Any bytes decode as Windows-1252, so this looks for signs that something else was meant.</summary>
internal static class WesternText
{
    // Cyrillic, Greek and East Asian words are all high bytes; a Western word has at most a few in a row.
    private const int LongestRun = 3;

    private const string SignsInsideWords = "’´–—·\u00A0\u00AD€£§°µ";

    /// <summary>The first such sign, in words; null if there is none.</summary>
    public static string? FindDoubt(Stream file, Encoding western)
    {
        var characters = western.GetChars([.. Enumerable.Range(0, 256).Select(value => (byte)value)]);
        var buffer = new byte[1 << 16];
        var (line, run) = (1L, 0);
        byte first = 0, second = 0;
        while (file.Read(buffer) is > 0 and var count)
        {
            foreach (var third in buffer.AsSpan(0, count))
            {
                run = third >= 0x80 ? run + 1 : 0;
                if (run > 1 && IsUtf8(first, second, third))
                {
                    return $"line {line} seems to be, so it may be damaged or mix two encodings";
                }

                if (run > LongestRun || third == 0 || (run > 0 && char.IsControl(characters[third]))
                    || BreaksWord(characters[first], characters[second], characters[third]))
                {
                    return $"line {line} does not read as Windows-1252 either";
                }

                line += third == '\n' ? 1 : 0;
                (first, second) = (second, third);
            }
        }

        return null;
    }

    private static bool IsUtf8(byte first, byte second, byte third) =>
        Utf8.IsValid([second, third]) || (first >= 0xE0 && Utf8.IsValid([first, second, third]));

    // The accents of DOS, Macintosh and Central European code pages come out as capitals and signs inside words.
    private static bool BreaksWord(char before, char character, char after) =>
        !char.IsAscii(character) && !char.IsLower(character) && !SignsInsideWords.Contains(character)
        && char.IsAsciiLetter(before) && (char.IsAsciiLetterLower(before) || char.IsAsciiLetterLower(after));
}
