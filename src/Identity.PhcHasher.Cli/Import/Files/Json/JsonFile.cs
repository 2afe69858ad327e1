using System.Text.Json;
using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>JSON or JSON Lines. Its columns are the paths that any of its users has.</summary>
internal sealed partial class JsonFile : UserFile
{
    private const int RecordsSampled = 100;

    // Objects that are keyed by ids would otherwise add paths without end.
    private const int MostPaths = 10_000;

    private readonly SourceText _text;
    private readonly bool _isLines;
    private readonly JsonExport _export;
    private readonly OrderedDictionary<string, bool> _paths = [];

    private JsonFile(SourceText text, bool isLines)
    {
        (_text, _isLines) = (text, isLines);
        JsonExport[] known = [new DjangoExport(), new FirebaseExport(), new KeycloakExport()];
        _export = Records().Take(RecordsSampled)
            .Select(record => Array.Find(known, export => export.Wrote(record)))
            .FirstOrDefault(export => export is not null) ?? new JsonExport();
    }

    public override string Kind => _export.Kind ?? (_isLines ? "jsonl" : "json");

    public override IReadOnlyCollection<string> Columns => _paths.Keys;

    public override KnownExport Export => _export.Known;

    public static UserFile? TryOpen(SourceText text, string start)
    {
        if (!Opening().IsMatch(start))
        {
            return null;
        }

        // Line by line, a broken line costs one user and not the file.
        var first = ParseLine(start.Split(['\r', '\n'], 2)[0]);
        return new JsonFile(
            text, isLines: first.ValueKind == JsonValueKind.Object && !JsonDocumentReader.IsWrapper(first));
    }

    protected override IEnumerable<SourceRow> Read(bool isSurvey)
    {
        foreach (var record in Records().Where(IsUser))
        {
            foreach (var path in isSurvey ? record.Paths : [])
            {
                if (_paths.Count < MostPaths || ColumnNames.IsKnown(path))
                {
                    _paths.TryAdd(path, true);
                }
            }

            yield return record.ToRow();
        }
    }

    protected override IEnumerable<string> NotesOfSurvey() => _export.Notes;

    // A title in brackets above a table is not JSON.
    [GeneratedRegex("""\A(?:(?>//[^\r\n]*|/\*.*?\*/)\s*)*(?:\[\s*(?:[\[\]{"/]|\z)|\{)""", RegexOptions.Singleline)]
    private static partial Regex Opening();

    private static JsonElement ParseLine(string line)
    {
        try
        {
            return JsonElement.Parse(line.TrimEnd(','), new() { AllowTrailingCommas = true });
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private bool IsUser(JsonRecord record)
    {
        try
        {
            return record.Damage is not null || _export.Adapt(record);
        }
        catch (RowException error)
        {
            record.Damage = error.Message;
            return true;
        }
    }

    private IEnumerable<JsonRecord> Records() => _isLines
        ? _text.ReadLines().Select(line => new JsonRecord(line.Number, ParseLine(line.Text)))
        : JsonDocumentReader.Read(_text);
}
