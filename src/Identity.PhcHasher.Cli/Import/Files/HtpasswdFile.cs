namespace Identity.PhcHasher.Cli.Import;

/// <summary>Lines of <c>name:hash</c>, perhaps with a comment after a second colon.</summary>
internal sealed class HtpasswdFile(SourceText text) : UserFile
{
    private const int LinesSampled = 20;

    public override string Kind => "htpasswd";

    public override IReadOnlyCollection<string> Columns { get; } = ["username", "hash"];

    public static UserFile? TryOpen(SourceText text)
    {
        var sample = Entries(text).Take(LinesSampled).Select(line => line.Text).ToList();
        return 2 * sample.Count(IsEntry) > sample.Count ? new HtpasswdFile(text) : null;
    }

    protected override IEnumerable<SourceRow> Read(bool isSurvey) => Entries(text).Select(line =>
        line.Text.Split(':') is [var name, var hash, ..]
            ? new SourceRow(line.Number, column => column == "hash" ? hash : name)
            : SourceRow.Damaged(line.Number, "it has no colon between name and hash"));

    private static IEnumerable<(long Number, string Text)> Entries(SourceText text) =>
        text.ReadLines().Where(line => line.Text[0] != '#');

    // YAML, XML and a table with times in it have colons too.
    private static bool IsEntry(string line) =>
        line.Split(':') is [{ Length: > 0 } name, var hash, ..]
        && !name.Any(",;|\t\"<(".Contains) && !hash.Contains(' ');
}
