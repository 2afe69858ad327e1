namespace Identity.PhcHasher.Cli.Import;

/// <summary>The CSV of <c>firebase auth:export</c>, which has no header. Its columns get their JSON names.</summary>
internal sealed class FirebaseCsvFile(SourceText text, string delimiter, long firstLine) : UserSource
{
    private const int CreatedAt = 23;

    private static readonly OrderedDictionary<string, int> Indexes = new()
    {
        ["localId"] = 0,
        ["email"] = 1,
        ["emailVerified"] = 2,
        ["passwordHash"] = 3,
        ["salt"] = 4,
        ["displayName"] = 5,
        ["photoUrl"] = 6,
        ["createdAt"] = CreatedAt,
        ["lastSignedInAt"] = 24,
        ["phoneNumber"] = 25,
        ["disabled"] = 26,
    };

    public override string Kind => "firebase";

    public override IReadOnlyCollection<string> Columns => Indexes.Keys;

    public override Producer Producer => KnownProducers.Firebase;

    public static UserSource? TryOpen(SourceText text, FileHints hints) => HeaderFinder.DelimitersToTry(hints)
        .Select(delimiter => HeaderFinder.Sample(CsvRecords.Read(text, delimiter))
            .Find(row => !IsTitle(row)) is { } first
            && IsUser(first.Cells) ? new FirebaseCsvFile(text, delimiter, first.Line) : null)
        .FirstOrDefault(file => file is not null);

    public override IEnumerable<SourceRow> Read()
    {
        foreach (var record in CsvRecords.Read(text, delimiter, trim: true))
        {
            if (record.Line < firstLine)
            {
                Skip(TabularFile.Titles);
                continue;
            }

            record.RequireClosedQuotes();
            yield return IsUser(record.Cells) && IsAligned(record.Cells)
                ? new(record.Line, column => record.Cells.ElementAtOrDefault(Indexes.GetValueOrDefault(column, -1)))
                : SourceRow.Damaged(record.Line, "its fields are not in Firebase's order: export the users as JSON");
        }
    }

    private static bool IsTitle(CsvRecord row) => HeaderFinder.NamesIn(row).Length < 3;

    private static bool IsUser(string[] cells) =>
        cells.Length >= CreatedAt && (Blanks.IsBlank(cells[1]) || cells[1].Contains('@')) && Flags.IsBoolean(cells[2]);

    // Firebase does not quote a photo's address. A comma in it shifts the later fields, "disabled" among them.
    private static bool IsAligned(string[] cells) => Blanks.IsBlank(cells.ElementAtOrDefault(CreatedAt))
        ? !cells.Skip(CreatedAt).Any(IsTime)
        : IsTime(cells[CreatedAt]);

    // Milliseconds, which a spreadsheet rewrites as 1.7E+12.
    private static bool IsTime(string cell) =>
        cell.Trim() is [>= '0' and <= '9', ..] time && time.All("0123456789.,E+".Contains);
}
