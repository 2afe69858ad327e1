namespace Identity.PhcHasher.Cli.Import;

/// <summary>CSV, TSV and their kin.</summary>
internal sealed class DelimitedFile : UserFile
{
    private readonly SourceText _text;
    private readonly Header _header;
    private readonly OrderedDictionary<string, int> _indexes = [];
    private readonly Dictionary<int, long> _rowsByWidth = [];

    private DelimitedFile(SourceText text, Header header)
    {
        (_text, _header) = (text, header);
        foreach (var (index, name) in header.Names.Index().Where(column => column.Item.Length > 0))
        {
            _indexes[_indexes.ContainsKey(name) ? $"{name}{ColumnNames.RepeatMark}{index + 1}" : name] = index;
        }
    }

    public override string Kind => _header.Delimiter == "\t" ? "tsv" : "csv";

    public override IReadOnlyCollection<string> Columns => _indexes.Keys;

    public static UserFile? TryOpen(SourceText text, FileHints hints) =>
        HeaderFinder.Find(text, hints) is { } header ? new DelimitedFile(text, header) : null;

    protected override IEnumerable<SourceRow> Read(bool isSurvey)
    {
        var usualWidth = isSurvey ? 0 : _rowsByWidth.MaxBy(width => width.Value).Key;
        foreach (var record in CsvRecords.Read(_text, _header.Delimiter, _header.IsSpaced))
        {
            if (record.Line <= _header.Line || RepeatsHeader(record))
            {
                continue;
            }

            record.RequireClosedQuotes();
            if (isSurvey)
            {
                _rowsByWidth[record.Cells.Length] = _rowsByWidth.GetValueOrDefault(record.Cells.Length) + 1;
            }

            yield return FindDamage(record, usualWidth) is { } damage
                ? SourceRow.Damaged(record.Line, damage)
                : new(record.Line, column => NullAsEmpty(record.Cells[_indexes[column]]));
        }
    }

    protected override IEnumerable<string> NotesOfSurvey() => _header.RowsAbove > 0
        ? [$"the header is on line {_header.Line}, and what stands above it is skipped."]
        : [];

    // Database tools write these for NULL. Taken as text, NULL would be the password of everybody who has none.
    private static string NullAsEmpty(string cell) => cell is "NULL" or @"\N" ? "" : cell;

    private bool RepeatsHeader(CsvRecord record) =>
        Blanks.Trim(record.Cells[0]).Trim('"') == _header.Names[0]
        && HeaderFinder.NamesIn(record).SequenceEqual(_header.Names);

    // A spare empty cell is harmless if most rows have it. In one row it means that a value has split in two.
    private string? FindDamage(CsvRecord record, int usualWidth)
    {
        var (width, expected) = (record.Cells.Length, _header.Names.Length);
        return record.HasBadQuotes ? CsvRecords.BadQuotes
            : width < expected ? $"it has only {width} of the {expected} fields"
            : width > expected && (width != usualWidth || !record.Cells.Skip(expected).All(Blanks.IsBlank))
                ? $"it has {width} fields and not {expected}: a value with the delimiter in it needs quotes"
            : null;
    }
}
