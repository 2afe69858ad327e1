using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <param name="Delimiter">What stands between cells.</param>
/// <param name="Names">Trimmed, without the empty ones at the end.</param>
/// <param name="Line">Where the header is; 0 if the command line gave it.</param>
/// <param name="IsSpaced">Whether a space follows each delimiter, and is therefore no part of a value.</param>
internal sealed record Header(string Delimiter, string[] Names, long Line, bool IsSpaced);

/// <summary>Finds header and delimiter together: the right delimiter is the one that reveals known columns.</summary>
internal static class HeaderFinder
{
    private const int RowsSampled = 30;

    public static string[] DelimitersToTry(FileHints hints) =>
        hints.Delimiter is { } given ? [given] : [",", ";", "\t", "|"];

    /// <param name="delimiters">Those to try.</param>
    /// <param name="read">Gives the records under one of them.</param>
    /// <param name="hints">The command line.</param>
    public static Header? Find(string[] delimiters, Func<string, IEnumerable<CsvRecord>> read, FileHints hints)
    {
        var candidates = delimiters
            .Select(delimiter => (Delimiter: delimiter, Rows: Sample(read(delimiter))))
            .Select(sample => hints.Columns is { } names
                ? OfNames(names, sample.Delimiter, sample.Rows)
                : Search(sample.Delimiter, sample.Rows, hints))
            .OfType<Candidate>()
            .OrderByDescending(candidate => candidate.Score)
            .ToList();
        return candidates switch
        {
            [{ Header.Names.Length: > 1 } best, { Header.Names.Length: > 1 } next, ..] when best.Score == next.Score =>
                throw new ToolException(
                    $"The delimiter could be {Name(best.Header.Delimiter)} or {Name(next.Header.Delimiter)}: "
                    + "say which with --delimiter."),
            [var best, ..] => best.Header,
            [] when hints.Columns is { } names => throw new ToolException(
                $"--columns names {names.Length} columns, but none of the first rows has that many: name them all, "
                + "and give an unusual delimiter with --delimiter."),
            [] => null,
        };
    }

    /// <summary>Under the wrong delimiter quotes may never close, which only rules that delimiter out.</summary>
    public static List<CsvRecord> Sample(IEnumerable<CsvRecord> records)
    {
        List<CsvRecord> rows = [];
        try
        {
            foreach (var row in records.Take(RowsSampled))
            {
                rows.Add(row);
            }
        }
        catch (ToolException)
        {
            // If it is the right one after all, the survey meets the same fault and reports it.
        }

        return rows;
    }

    // In a header, quotes that follow a space are still quotes.
    public static string[] NamesIn(CsvRecord row) =>
        [.. row.Cells.Select(cell => Blanks.Trim(cell).Trim('"')).Reverse().SkipWhile(Blanks.IsBlank).Reverse()];

    public static bool LooksLikeData(string cell) =>
        !cell.Contains(' ') && (cell.IndexOf('@') > 0 || HashShape.Matches(cell));

    private static Candidate? OfNames(string[] names, string delimiter, List<CsvRecord> rows) =>
        rows.Count(row => row.Cells.Length >= names.Length && NamesIn(row).Length <= names.Length) is > 0 and var fit
            ? new(new(delimiter, names, 0, AreSpaced(rows)), (fit, 0))
            : null;

    // The search ends at the first row that looks like a user, so that no user is ever skipped as a title.
    private static Candidate? Search(string delimiter, List<CsvRecord> rows, FileHints hints) => rows
        .Select(row => IsMember(row) ? [] : NamesIn(row))
        .TakeWhile(names => !names.Any(LooksLikeData))
        .Select((names, index) => new Candidate(
            new(delimiter, names, rows[index].Line, AreSpaced(rows[index..])),
            (names.Count(name => ColumnNames.IsKnown(name) || hints.IsMapped(name)), names.Length)))
        .Where(candidate => NamesUsers(candidate, hints))
        .MaxBy(candidate => Math.Min(candidate.Score.Known, 2));

    // Alone, "user" is as likely to be somebody's name, beside a password that must not be shown as a column's.
    private static bool NamesUsers(Candidate candidate, FileHints hints) => candidate.Header.Names.Any(name =>
        hints.IsMapped(name) || (ColumnNames.IdentifiesUser(name) && (name != "user" || candidate.Score.Known > 1)));

    // Without its punctuation, a line of JSON or YAML such as "email": "" would pass for a header.
    private static bool IsMember(CsvRecord row) =>
        row.Cells.Any(cell => cell.Contains("\":", StringComparison.Ordinal))
        || (NamesIn(row) is [var only] && only.Contains(':'));

    private static bool AreSpaced(List<CsvRecord> rows) => rows.Count > 1 && rows.Take(2).All(
        row => row.Cells.Length > 1 && row.Cells.Skip(1).All(cell => cell is "" or [' ', ..]) && row.Cells[1] != "");

    private static string Name(string delimiter) => delimiter == "\t" ? "a tab" : $"'{delimiter}'";

    private sealed record Candidate(Header Header, (int Known, int Width) Score);
}
