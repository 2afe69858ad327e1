using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The default output of sqlcmd: padded columns, whose widths the ruler under the header shows.</summary>
internal static partial class FixedWidthFile
{
    private const int LinesSampled = 10;

    public static UserSource? TryOpen(SourceText text, FileHints hints)
    {
        var ruler = text.ReadStart().Split('\n', LinesSampled).Select(line => Ruler().Match(line))
            .FirstOrDefault(match => match.Success);
        if (ruler is null)
        {
            return null;
        }

        int[] starts = [.. ruler.Groups["column"].Captures.Select(column => column.Index)];
        IEnumerable<CsvRecord> Records() => text.ReadAllLines().Where(line => !Blanks.IsBlank(line.Text))
            .Select(line => new CsvRecord(line.Number, Cut(line.Text, starts)));
        return HeaderFinder.Find([" "], _ => Records(), hints) is { } header && header.Names.Length == starts.Length
            ? new TabularFile("fixed-width", header, Records)
            : null;
    }

    // A line that does not keep to the ruler stays whole, and so is a footer or is refused.
    private static string[] Cut(string line, int[] starts) =>
        starts[1..].All(start => start > line.Length || line[start - 1] == ' ') && line.Length >= starts[^1] - 1
            ? [.. starts.Select((start, index) => line[Math.Min(start, line.Length)..
                (index + 1 < starts.Length ? starts[index + 1] - 1 : line.Length)])]
            : [line];

    [GeneratedRegex(@"\A(?<column>-+)(?: +(?<column>-+))+\s*\z")]
    private static partial Regex Ruler();
}
