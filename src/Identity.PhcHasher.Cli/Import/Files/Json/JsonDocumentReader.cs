using System.Text.Json;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Finds the users in an array, in a run of objects, or in a wrapper such as <c>{"users": []}</c>.</summary>
internal sealed class JsonDocumentReader(JsonCursor cursor)
{
    private static readonly HashSet<string> ListNames =
        new(["users", "data", "rows", "results", "records", "items"], StringComparer.OrdinalIgnoreCase);

    private bool _hasFoundList;

    public static IEnumerable<JsonRecord> Read(SourceText text)
    {
        using var utf8 = text.OpenUtf8();
        var cursor = new JsonCursor(utf8);
        while (cursor.Peek() != JsonTokenType.None)
        {
            foreach (var record in new JsonDocumentReader(cursor).ReadRoot())
            {
                yield return record;
            }
        }
    }

    /// <summary>A user may have a list called <c>data</c> too, so a name or an email settles it.</summary>
    public static bool IsWrapper(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object
        && !JsonRecord.MembersOf(value).Any(member => ColumnNames.IdentifiesUser(member.Name)
            && member.Name != "name" && member.Value.ValueKind == JsonValueKind.String)
        && JsonRecord.MembersOf(value).Any(member => MarksWrapper(member.Name, member.Value));

    // A Keycloak realm may have no users, and phpMyAdmin writes two objects about the export before its table.
    private static bool MarksWrapper(string name, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => ListNames.Contains(name),
        JsonValueKind.Object => ListNames.Contains(name) && IsWrapper(value),
        JsonValueKind.String =>
            name == "realm" || (name == "type" && (value.ValueEquals("header") || value.ValueEquals("database"))),
        _ => false,
    };

    private IEnumerable<JsonRecord> ReadRoot() =>
        cursor.Peek() == JsonTokenType.StartArray ? ReadArray(ReadUserOrWrapper) : ReadUserOrWrapper();

    private IEnumerable<JsonRecord> ReadArray(Func<IEnumerable<JsonRecord>> readItem)
    {
        cursor.Read();
        while (cursor.Peek() != JsonTokenType.EndArray)
        {
            foreach (var record in readItem())
            {
                yield return record;
            }
        }

        cursor.Read();
    }

    private IEnumerable<JsonRecord> ReadUserOrWrapper()
    {
        var isWrapper = false;
        return cursor.ReadValueIf(value => !(isWrapper = IsWrapper(value))) is { } user ? [new(cursor.Line, user)]
            : cursor.Peek() == JsonTokenType.StartObject ? ReadWrapper(isWrapper)
            : throw TooLarge(cursor.Line);
    }

    private IEnumerable<JsonRecord> ReadUser() =>
        cursor.ReadValueIf(_ => true) is { } user ? [new(cursor.Line, user)] : throw TooLarge(cursor.Line);

    /// <param name="isCertain">False for an object that was too large to look at, and may be a user after all.</param>
    private IEnumerable<JsonRecord> ReadWrapper(bool isCertain)
    {
        var line = cursor.Line;
        cursor.Read();
        while (cursor.Read() == JsonTokenType.PropertyName)
        {
            var start = ListNames.Contains(cursor.Name) ? cursor.Peek() : JsonTokenType.None;
            isCertain |= cursor.Name == "realm";
            foreach (var record in ReadMember(start))
            {
                isCertain = true;
                yield return record;
            }
        }

        if (!isCertain)
        {
            throw TooLarge(line);
        }
    }

    private IEnumerable<JsonRecord> ReadMember(JsonTokenType start)
    {
        switch (start)
        {
            case JsonTokenType.StartObject:
                return ReadWrapper(isCertain: true);
            case JsonTokenType.StartArray when _hasFoundList:
                throw new ToolException(
                    $"A second list of users starts on line {cursor.Line}: export one realm or table at a time.");
            case JsonTokenType.StartArray:
                _hasFoundList = true;
                return ReadArray(ReadUser);
            default:
                cursor.SkipValue();
                return [];
        }
    }

    private static ToolException TooLarge(long line) => new(
        $"The JSON value on line {line} is too large to be one user, and holds no list called "
        + $"{string.Join(", ", ListNames)}.");
}
