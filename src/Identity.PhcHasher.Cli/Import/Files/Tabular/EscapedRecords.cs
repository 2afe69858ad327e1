using System.Text;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>
/// The text of <c>mysql -B</c>, MySQL's <c>INTO OUTFILE</c> and PostgreSQL's <c>COPY</c>: backslash escapes, and no
/// quoting.
/// </summary>
internal static class EscapedRecords
{
    private const string Escapes = "\\tnr0bfvZ\n";
    private const string Meanings = "\\\t\n\r\0\b\f\v\u001A\n";

    public static IEnumerable<CsvRecord> Read(SourceText text, string delimiter) => ReadRaw(text, delimiter)
        .Select(record =>
            record with { Cells = Array.ConvertAll(record.Cells, cell => Unescape(cell, delimiter, out _)) });

    /// <summary>The cells with their escapes still in them.</summary>
    public static IEnumerable<CsvRecord> ReadRaw(SourceText text, string delimiter)
    {
        // mysql -B does not escape a carriage return.
        var (start, pending) = (0L, "");
        foreach (var (number, line) in text.ReadAllLines(keepsLoneCr: text.ReadStart().Contains('\n')).Append((0, "")))
        {
            (start, pending) = (pending == "" ? number : start, pending + line);
            if ((line.Length - line.TrimEnd('\\').Length) % 2 == 1)
            {
                pending += pending.Length < SourceText.LongestRecord
                    ? "\n"
                    : throw new ToolException($"Line {start} is too long to be one user.");
                continue;
            }

            if (Split(pending, delimiter) is var cells && !Array.TrueForAll(cells, Blanks.IsBlank))
            {
                yield return new(start, cells);
            }

            pending = "";
        }
    }

    /// <param name="cell">As the file has it.</param>
    /// <param name="delimiter">It can be escaped too.</param>
    /// <param name="isValid">False if it has an escape that no database writes. Such a backslash is kept.</param>
    public static string Unescape(string cell, string delimiter, out bool isValid)
    {
        isValid = true;
        if (cell == @"\N" || !cell.Contains('\\'))
        {
            return cell;
        }

        var plain = new StringBuilder();
        for (var i = 0; i < cell.Length; i++)
        {
            var escape = cell[i] == '\\' && i + 1 < cell.Length ? (Escapes + delimiter[0]).IndexOf(cell[i + 1]) : -1;
            isValid &= cell[i] != '\\' || escape >= 0;
            plain.Append(escape < 0 ? cell[i] : (Meanings + delimiter[0])[escape]);
            i += escape < 0 ? 0 : 1;
        }

        return plain.ToString();
    }

    private static string[] Split(string line, string delimiter)
    {
        List<string> cells = [];
        var start = 0;
        for (var i = 0; i < line.Length; i += line[i] == '\\' ? 2 : 1)
        {
            if (line.AsSpan(i).StartsWith(delimiter))
            {
                cells.Add(line[start..i]);
                (start, i) = (i + delimiter.Length, i + delimiter.Length - 1);
            }
        }

        return [.. cells, line[start..]];
    }
}
