using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <param name="Line">The line on which it starts.</param>
/// <param name="Cells">At least one is not blank.</param>
/// <param name="HasBadQuotes">Whether a quoted cell does not end where its quotes do.</param>
/// <param name="SpansLines">Whether a cell has a line break in it.</param>
internal sealed record CsvRecord(long Line, string[] Cells, bool HasBadQuotes = false, bool SpansLines = false)
{
    /// <summary>The text as the file has it, if it spans lines.</summary>
    public string? Raw { get; init; }

    /// <summary>Over several lines, a stray quote has swallowed other users, and nobody can say how many.</summary>
    public void RequireClosedQuotes()
    {
        if (HasBadQuotes && SpansLines)
        {
            throw CsvRecords.UnclosedQuote(Line);
        }
    }
}

internal static class CsvRecords
{
    public const string BadQuotes = "a quoted field does not end at its closing quote";

    public static IEnumerable<CsvRecord> Read(SourceText text, string delimiter, bool trim = false)
    {
        var hasBadQuotes = false;
        using var parser = new CsvParser(text.OpenReader(), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            IgnoreBlankLines = false,
            MaxFieldSize = SourceText.LongestRecord,
            TrimOptions = trim ? TrimOptions.Trim : TrimOptions.None,
            ExceptionMessagesContainRawData = false,

            // A quote inside an unquoted field is a character like any other, as it is to a spreadsheet.
            BadDataFound = bad => hasBadQuotes |= (trim ? bad.Field.TrimStart() : bad.Field).StartsWith('"'),
        });
        for (var line = 1L; Next(parser, line) is { } cells; line = parser.RawRow + 1L)
        {
            if (!Array.TrueForAll(cells, Blanks.IsBlank))
            {
                var spansLines = parser.RawRow > line;
                yield return new(line, cells, hasBadQuotes, spansLines) { Raw = spansLines ? parser.RawRecord : null };
            }

            hasBadQuotes = false;
        }
    }

    public static ToolException UnclosedQuote(long line) => new(
        $"The row on line {line} has a quote that is not closed where its field ends: fix it, doubling any quote "
        + "inside a quoted field. If the file does not quote its fields, use --dialect escaped.");

    private static string[]? Next(CsvParser parser, long line)
    {
        try
        {
            return parser.Read() ? parser.Record : null;
        }
        catch (MaxFieldSizeException)
        {
            throw new ToolException(
                $"The row on line {line} has a field that is too long, at over {SourceText.LongestRecord:N0} "
                + "characters: export the users without that column."
                + (parser.RawRow > line ? " The field spans lines, so its closing quote may be missing." : ""));
        }
    }
}
