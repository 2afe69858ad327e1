using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The sheet of an Excel workbook that holds the users.</summary>
internal static class Workbook
{
    // The library asks for Windows-1252 before it reads anything.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Starts(ReadOnlySpan<byte> start) => start.StartsWith("PK\u0003\u0004"u8);

    public static UserSource Open(Stream file, FileHints hints)
    {
        var names = SheetNames(file);
        if (Guarded(() => FindErrorCell(file)) is { } cell)
        {
            throw new ToolException($"The workbook has a formula's error, such as #REF!, in {cell}: fix or clear it.");
        }

        var sheets = names.Index()
            .Where(sheet => hints.Sheet?.Equals(sheet.Item, StringComparison.OrdinalIgnoreCase) != false)
            .Select(sheet => (sheet.Index, Name: sheet.Item,
                Header: HeaderFinder.Find([""], _ => Records(file, sheet.Index), hints)))
            .Where(sheet => sheet.Header is not null).ToList();
        if (sheets is not [var (index, name, header)])
        {
            throw new ToolException(sheets.Count > 1
                ? "Several sheets could hold the users: set --sheet to one of "
                    + $"{string.Join(", ", sheets.Select(sheet => sheet.Name))}."
                : $"No sheet{(hints.Sheet is null ? "" : " of that name")} has a header with a user name or email "
                    + $"column. Name that column with --map name=COLUMN. The sheets are {string.Join(", ", names)}.");
        }

        var source = new TabularFile("workbook", header!, () => Records(file, index)) { Unit = "row" };
        source.Notes.AddRange(names.Count > 1 && hints.Sheet is null
            ? [$"only the sheet '{name}' is read, and not {string.Join(", ", names.Except([name]))}."]
            : []);
        return source;
    }

    // The library reads such a cell as empty, which would mean "no password" or "not banned".
    private static string? FindErrorCell(Stream file)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        foreach (var part in zip.Entries.Where(part => part.Name.EndsWith(".xml", StringComparison.Ordinal)))
        {
            using var xml = XmlReader.Create(part.Open(), new() { CloseInput = true });
            while (xml.Read())
            {
                if (xml.LocalName == "c" && xml.GetAttribute("t") == "e")
                {
                    return $"cell {xml.GetAttribute("r")} of {Path.GetFileNameWithoutExtension(part.Name)}";
                }
            }
        }

        return null;
    }

    private static List<string> SheetNames(Stream file) => Guarded(() =>
    {
        using var reader = OpenReader(file);
        List<string> names = [];
        do
        {
            names.Add(reader.Name);
        }
        while (reader.NextResult());
        return names;
    });

    private static IEnumerable<CsvRecord> Records(Stream file, int sheet)
    {
        using var reader = Guarded(() => OpenReader(file));
        for (var i = 0; i < sheet; i++)
        {
            Guarded(reader.NextResult);
        }

        for (var row = 1L; Guarded(reader.Read); row++)
        {
            string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(column => TextOf(reader[column]))];
            if (!Array.TrueForAll(cells, Blanks.IsBlank))
            {
                yield return new(row, cells);
            }
        }
    }

    private static IExcelDataReader OpenReader(Stream file)
    {
        file.Position = 0;
        return ExcelReaderFactory.CreateOpenXmlReader(file, new() { LeaveOpen = true });
    }

    // Excel keeps 15 digits. A longer number comes out as 1.2E+15, which is refused where it matters.
    private static string TextOf(object? value) => value switch
    {
        null => "",
        double number => number.ToString("G15", CultureInfo.InvariantCulture),
        _ => TypedValues.TextOf(value),
    };

    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException
            or FormatException or ArgumentException or EndOfStreamException or NotSupportedException)
        {
            throw new ToolException(
                "The file cannot be read as an Excel workbook. If it is a zip archive, unpack it. If it is damaged "
                + "or from another program, save it as CSV.");
        }
    }
}
