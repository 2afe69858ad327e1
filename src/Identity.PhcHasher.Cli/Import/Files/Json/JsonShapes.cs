using System.Text.Json;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Tells a user from an object that only wraps a list of users.</summary>
internal sealed class JsonShapes(FileHints hints)
{
    private static readonly HashSet<string> ListNames =
        new(["users", "data", "rows", "results", "records", "items"], StringComparer.OrdinalIgnoreCase);

    public static bool IsUsualList(string path) => path.Split('.').All(ListNames.Contains);

    /// <summary>A user may have a list called <c>data</c> too, so a name or an email settles it.</summary>
    public static bool IsUsualWrapper(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object && !HasLogin(value)
        && JsonRecord.MembersOf(value).Any(member => MarksWrapper(member.Name, member.Value));

    public bool IsReadAsUsual(string path) => IsUsualList(path) && !hints.Ignored.Contains(path);

    /// <summary>Also takes a list under any other key.</summary>
    public bool IsWrapper(JsonElement value) => IsUsualWrapper(value)
        || (value.ValueKind == JsonValueKind.Object && !ResemblesUser(value)
            && HoldsList(value, takesAny: value.GetPropertyCount() == 1)
            && !new JsonRecord(0, value).Paths.Any(hints.IsMapped));

    public bool ResemblesUser(JsonElement value) => value.ValueKind == JsonValueKind.Object && (HasLogin(value)
        || JsonRecord.MembersOf(value)
            .Any(member => ColumnNames.HoldsPassword(member.Name) || hints.IsMapped(member.Name)));

    private static bool HasLogin(JsonElement value) => JsonRecord.MembersOf(value).Any(member =>
        member.Value.ValueKind == JsonValueKind.String && member.Name != "name"
        && ColumnNames.IdentifiesUser(member.Name));

    // A Keycloak realm may have no users, and phpMyAdmin writes two objects about the export before its table.
    private static bool MarksWrapper(string name, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => ListNames.Contains(name),
        JsonValueKind.Object => ListNames.Contains(name) && IsUsualWrapper(value),
        JsonValueKind.String =>
            name == "realm" || (name == "type" && (value.ValueEquals("header") || value.ValueEquals("database"))),
        _ => false,
    };

    private bool HoldsList(JsonElement value, bool takesAny) => value.ValueKind switch
    {
        JsonValueKind.Array => takesAny || value.EnumerateArray().Any(ResemblesUser),
        JsonValueKind.Object => JsonRecord.MembersOf(value)
            .Any(member => HoldsList(member.Value, takesAny && member.Value.ValueKind == JsonValueKind.Array)),
        _ => false,
    };
}
