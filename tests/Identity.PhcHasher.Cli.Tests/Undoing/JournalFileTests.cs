using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Undoing;

public sealed class JournalFileTests : IDisposable
{
    private readonly ScratchDirectory _scratch = new();
    private readonly HashTable _table = new HashTable("sqlite").AddWeak(3);

    private string Journal => _scratch.PathOf("run.journal");

    [Fact]
    public async Task Only_its_owner_can_read_it_and_the_tool_says_to_delete_it()
    {
        Prerequisite.Require(!OperatingSystem.IsWindows(), "Needs Unix file modes.");

        var outcome = (await WrapAsync(_table, Journal, "--apply")).Expect(0);

        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, new FileInfo(Journal).UnixFileMode);
        Assert.Contains("delete it once you trust the result", outcome.Error);
        Assert.DoesNotContain("--journal", outcome.Error);
    }

    [Fact]
    public async Task A_preview_makes_no_journal_and_a_run_without_one_suggests_it()
    {
        (await WrapAsync(_table, Journal)).Expect(0);

        Assert.False(File.Exists(Journal));
        Assert.Contains("--journal FILE", (await Phc.Cheap.RunAsync("wrap", _table.Database)).Error);
        Assert.Matches(
            "Warning: every instance.*--journal FILE",
            (await Phc.Cheap.RunAsync("wrap", _table.Database, "--apply")).Error);
    }

    [Theory]
    [InlineData("file", "never overwritten")]
    [InlineData("link", "never overwritten")]
    [InlineData("missing/run.journal", "does not exist")]
    [InlineData(".", "never overwritten")]
    public async Task A_name_that_cannot_be_a_new_file_stops_the_run_before_any_write(string name, string expected)
    {
        var before = _table.Read();
        _scratch.Write("file", "mine");
        File.CreateSymbolicLink(_scratch.PathOf("link"), _scratch.PathOf("elsewhere"));

        (await WrapAsync(_table, _scratch.PathOf(name), "--apply")).ExpectError(expected);

        Assert.Equal(before, _table.Read());
        Assert.Equal("mine", File.ReadAllText(_scratch.PathOf("file")));
        Assert.False(File.Exists(_scratch.PathOf("elsewhere")));
    }

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task It_names_its_table_and_is_refused_for_any_other(string provider)
    {
        using var table = new HashTable(provider).AddWeak(1);
        using var twin = new HashTable(provider);
        foreach (var each in new[] { table, twin })
        {
            each.Execute("""CREATE TABLE people (uid varchar(9) PRIMARY KEY, pw varchar(300), other varchar(300))""");
        }

        table.Execute($"INSERT INTO people VALUES ('a', '{HashTable.Weak("a")}', '')");
        string[] names = ["--table", "people", "--id-column", "uid", "--hash-column", "pw"];
        (await WrapAsync(table, Journal, [.. names, "--apply"])).Expect(0);

        (await UndoAsync(table, "--table", "AspNetUsers")).ExpectError("journal is for another table");
        (await UndoAsync(table, "--hash-column", "other")).ExpectError("journal is for another table");
        (await UndoAsync(twin, names)).ExpectError("journal is for a");
        (await UndoAsync(_table)).ExpectError("journal is for a");
        Assert.Equal(1, (await UndoAsync(table, "--json")).Expect(0).Number("changed"));
    }

    [Fact]
    public async Task Cut_at_any_place_it_restores_the_rows_of_its_whole_lines_and_no_others()
    {
        (await WrapAsync(_table, Journal, "--apply")).Expect(0);
        var text = File.ReadAllText(Journal);

        for (var length = text.IndexOf('\n'); length <= text.Length; length += 53)
        {
            File.WriteAllText(Journal, text[..length]);
            var preview = await Phc.Cheap.RunAsync("undo", _table.Database, Journal, "--json");
            Assert.Equal(text[..length].Split("\"check\"")[1..].Count(rest => rest.Contains('}')), Changed(preview));
        }

        File.WriteAllText(Journal, "\uFEFF" + text.ReplaceLineEndings("\r\n"));
        Assert.Equal(3, Changed(await UndoAsync(_table, "--json")));

        static long Changed(Outcome outcome) => outcome.Expect(0).Number("changed");
    }

    [Theory]
    [InlineData("{SHA}", "{SHA}A", "is damaged")]
    [InlineData("\"old\"", "\"odd\"", "is damaged")]
    [InlineData("{\"idType", "\0\0", "is damaged")]
    [InlineData("\"wrap\"", "\"import\"", "is damaged")]
    [InlineData("\"phcJournal\":1", "\"phcJournal\":2", "later version")]
    [InlineData("\"names\"", "\"x\"", "not a journal")]
    [InlineData("{\"phc", "id,hash", "not a journal")]
    public async Task Damage_is_found_before_any_write(string part, string replacement, string expected)
    {
        (await WrapAsync(_table, Journal, "--apply")).Expect(0);
        var (text, wrapped) = (File.ReadAllText(Journal), _table.Read());
        var place = text.LastIndexOf(part, StringComparison.Ordinal);
        File.WriteAllText(Journal, text.Remove(place, part.Length).Insert(place, replacement));

        (await UndoAsync(_table)).ExpectError(expected);

        Assert.Equal(wrapped, _table.Read());
    }

    [Fact]
    public async Task A_missing_or_empty_file_is_not_a_journal()
    {
        (await UndoAsync(_table)).ExpectError("does not exist");
        File.WriteAllText(Journal, "");
        (await UndoAsync(_table)).ExpectError("not a journal");
    }

    public void Dispose()
    {
        _scratch.Dispose();
        _table.Dispose();
    }

    private static Task<Outcome> WrapAsync(HashTable table, string journal, params string[] args) =>
        Phc.Cheap.RunAsync("wrap", table.Database, ["--journal", journal, .. args]);

    private Task<Outcome> UndoAsync(HashTable table, params string[] args) =>
        Phc.Cheap.RunAsync("undo", table.Database, [Journal, "--apply", .. args]);
}
