namespace Identity.PhcHasher.Cli.Import;

/// <summary>Lines of <c>name:hash</c>. After them htpasswd may have a comment, and shadow has its dates.</summary>
internal sealed class ColonFile(SourceText text, bool isShadow) : UserSource
{
    private const int LinesSampled = 20;

    // Shadow's dates go by the names that they have in LDAP.
    private static readonly string[] Fields =
    [
        "username", "hash", "shadowLastChange", "shadowMin", "shadowMax", "shadowWarning", "shadowInactive",
        "shadowExpire",
    ];

    public override string Kind => isShadow ? "shadow" : "htpasswd";

    public override IReadOnlyCollection<string> Columns => isShadow ? Fields : Fields[..2];

    public static UserSource? TryOpen(SourceText text)
    {
        var sample = Entries(text).Take(LinesSampled).Select(line => line.Text).ToList();
        return 2 * sample.Count(IsEntry) > sample.Count
            ? new ColonFile(text, sample.Exists(line => IsShadow(line.Split(':'))))
            : null;
    }

    public override IEnumerable<SourceRow> Read() => Entries(text).Select(line => line.Text.Split(':') switch
    {
        [_] => SourceRow.Damaged(line.Number, "it has no colon between name and hash"),
        [_, _, _, ..] fields when isShadow && !IsShadow(fields) =>
            SourceRow.Damaged(line.Number, "it does not have the dates of a shadow entry, so it may be cut off"),
        var fields => new(line.Number, column => fields.ElementAtOrDefault(Array.IndexOf(Fields, column))),
    });

    private static IEnumerable<(long Number, string Text)> Entries(SourceText text) =>
        text.ReadLines().Where(line => line.Text[0] != '#');

    // YAML and a table with times in it have colons too.
    private static bool IsEntry(string line) =>
        line.Split(':') is [{ Length: > 0 } name, var hash, ..]
        && !name.Any(",;|\t\"<(".Contains) && !hash.Contains(' ');

    private static bool IsShadow(string[] fields) =>
        fields.Length is 8 or 9 && fields[2..8].All(days => Blanks.IsBlank(days) || long.TryParse(days, out _));
}
