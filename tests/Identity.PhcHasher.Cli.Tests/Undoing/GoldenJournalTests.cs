using System.Text.Json;
using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Undoing;

/// <summary>Journals of version 1, with the table that their runs left. Never write these files again.</summary>
public sealed class GoldenJournalTests
{
    [Fact]
    public async Task An_import_and_a_wrap_are_taken_back()
    {
        using var database = new TestDatabase("sqlite");
        using var scratch = new ScratchDirectory();
        database.Execute(Golden("table.sql"));
        using var connection = database.Open();

        await UndoAsync("wrap.jsonl");
        Assert.Equal([("u0", HashTable.Weak("password"))], Rows());

        await UndoAsync("import.jsonl");
        Assert.Empty(Rows());

        async Task UndoAsync(string name)
        {
            var journal = Golden(name).Replace("\"DATABASE\"", JsonSerializer.Serialize(connection.DataSource));
            (await Phc.Cheap.RunAsync("undo", database, scratch.Write(name, journal), "--apply")).Expect(0);
        }

        List<(string, string)> Rows() => HashTable.Query(database, "SELECT Id, PasswordHash FROM AspNetUsers");
    }

    private static string Golden(string name) =>
        File.ReadAllText(Path.Combine(Repository.Root, "tests/Identity.PhcHasher.Cli.Tests/Undoing/Golden", name));
}
