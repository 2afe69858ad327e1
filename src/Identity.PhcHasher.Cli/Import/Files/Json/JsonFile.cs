using System.Text.Json;
using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>JSON or JSON Lines. Its columns are the paths that any of its users has.</summary>
internal sealed partial class JsonFile : UserSource
{
    private const int RecordsSampled = 100;

    // Objects that are keyed by ids would otherwise add paths without end.
    private const int MostPaths = 10_000;

    private readonly SourceText _text;
    private readonly JsonDocumentReader? _document;
    private readonly JsonLists? _lists;
    private readonly JsonExport _export;
    private readonly OrderedDictionary<string, bool> _paths = [];

    private JsonFile(SourceText text, string start, FileHints hints)
    {
        // Line by line, a broken line costs one user and not the file.
        var (shapes, first) = (new JsonShapes(hints), ParseLine(start.Split(['\r', '\n'], 2)[0]));
        _text = text;
        _document = first.ValueKind == JsonValueKind.Object && !shapes.IsWrapper(first) ? null : new(text, shapes);
        _lists = _document?.Read().Any(record => record.List is not null) == true
            ? new(_document, shapes, hints.Ignored)
            : null;

        JsonExport[] known = [new DjangoExport(), new FirebaseExport(), new KeycloakExport()];
        _export = Records().Take(RecordsSampled)
            .Select(record => Array.Find(known, export => export.Wrote(record)))
            .FirstOrDefault(export => export is not null) ?? new JsonExport();
    }

    public override string Kind => Producer?.Name ?? (_document is null ? "jsonl" : "json");

    public override IReadOnlyCollection<string> Columns => _paths.Keys;

    public override Producer? Producer => _export.Producer;

    public string? Realm => _document?.Realm;

    public static UserSource? TryOpen(SourceText text, string start, FileHints hints) =>
        Opening().IsMatch(start) ? new JsonFile(text, start, hints) : null;

    public override IEnumerable<SourceRow> Read()
    {
        foreach (var (path, count) in _lists?.LeftOut ?? [])
        {
            Skip($"entries of the list '{path}'", count);
        }

        foreach (var record in Records())
        {
            if (!IsUser(record))
            {
                Skip(_export.Others);
                continue;
            }

            if (IsSurvey)
            {
                Learn(record);
            }

            yield return record.ToRow();
        }
    }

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

    private void Learn(JsonRecord record)
    {
        foreach (var path in record.Paths.Where(path => _paths.Count < MostPaths || ColumnNames.MayBeRead(path)))
        {
            _paths.TryAdd(path, true);
        }

        NestedColumns.UnionWith(record.NestedPaths.Where(_paths.ContainsKey));
    }

    private IEnumerable<JsonRecord> Records() => _document?.Read().Where(record => _lists?.IsRead(record) != false)
        ?? _text.ReadLines().Select(line => new JsonRecord(line.Number, ParseLine(line.Text)));
}
