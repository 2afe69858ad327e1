using System.Text;
using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Undoing;

public sealed class UndoHashTests : IDisposable
{
    private readonly ScratchDirectory _scratch = new();

    private string Journal => _scratch.PathOf("run.journal");

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task A_wrap_is_taken_back_except_where_the_row_has_changed_since(string provider)
    {
        using var table = new HashTable(provider).AddWeak(600);
        var before = table.Read();
        await RunAsync(Phc.Cheap, "wrap", table);
        var (newPassword, lookAlike) = (Phc.Cheap.Application().Hash("new"), table["u1"].ToUpperInvariant());
        table.Execute($"""UPDATE "AspNetUsers" SET "PasswordHash" = '{newPassword}' WHERE "Id" = 'u0'""");
        table.Execute($"""UPDATE "AspNetUsers" SET "PasswordHash" = '{lookAlike}' WHERE "Id" = 'u1'""");
        table.Execute("""DELETE FROM "AspNetUsers" WHERE "Id" = 'u10'""");
        table.Execute("""UPDATE "AspNetUsers" SET "ConcurrencyStamp" = 'saved' WHERE "Id" = 'u2'""");
        var wrapped = table.Read();

        var preview = await UndoAsync(Phc.Cheap, table);
        Assert.Equal(wrapped, table.Read());
        var first = await UndoAsync(Phc.Cheap, table, "--apply");
        var second = await UndoAsync(Phc.Cheap, table, "--apply");

        Assert.Equal([(597, 0, 3), (597, 0, 3), (0, 597, 3)], new[] { preview, first, second }.Select(Counts));
        Assert.Equal([("u0", newPassword), ("u1", lookAlike), .. before[3..]], table.Read());
        Assert.All(table.Read("ConcurrencyStamp"), row => Assert.Equal(
            row.Id is "u0" or "u1" or "u2" ? "random" : "old", Guid.TryParse(row.Value, out _) ? "random" : row.Value));
        Assert.All(table.Read("SecurityStamp"), row => Assert.Equal("old", row.Value));
        Assert.DoesNotContain(before[5].Value[5..], first.All);
    }

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task A_rotation_is_not_taken_back_to_a_key_that_is_gone(string provider)
    {
        using var table = new HashTable(provider).Add(("a", Phc.Cheap.WithKeys("k1").Application().Hash("a")));
        var before = table.Read();
        await RunAsync(Phc.Cheap.WithKeys("k2", "k1"), "rotate", table);
        var rotated = table.Read();

        Assert.Contains("'k1'", (await UndoAsync(Phc.Cheap.WithKeys("k2"), table, "--apply")).Expect(1).Out);
        Assert.Equal(rotated, table.Read());
        (await UndoAsync(Phc.Cheap.WithKeys("k2", "k1"), table, "--apply")).Expect(0);
        Assert.Equal(before, table.Read());
    }

    [Theory]
    [InlineData("sqlite", "", "real", "text")]
    [InlineData("sqlite", "blob", "bytes", "blob")]
    [InlineData("postgres", "uuid", "guid", "char(250)")]
    [InlineData("postgres", "numeric(9, 2)", "number", "bytea")]
    [InlineData("postgres", "char(20)", "text", "varchar(250)")]
    [InlineData("mysql", "bigint unsigned", "number", "binary(250)")]
    [InlineData("mysql", "binary(16)", "bytes", "char(250)")]
    [InlineData("sqlserver", "uniqueidentifier", "guid", "nchar(250)")]
    [InlineData("sqlserver", "varchar(20)", "text", "binary(250)")]
    public async Task Ids_and_hashes_of_any_type_come_back_byte_for_byte(
        string provider, string idType, string idKind, string hashType)
    {
        object id = idKind switch
        {
            "real" => 0.1,
            "bytes" => Guid.NewGuid().ToByteArray(),
            "guid" => Guid.NewGuid(),
            "number" => 7,
            _ => "é\"\n\\'",
        };
        var hash = HashTable.Weak("a") + " \r\n";
        using var table = new HashTable(provider, $"{idType} PRIMARY KEY", hashType)
            .Add((id, hashType[0] == 'b' ? Encoding.UTF8.GetBytes(hash) : hash));
        var before = table.Read();
        await RunAsync(Phc.Cheap, "wrap", table);

        Assert.Equal((1, 0, 0), Counts(await UndoAsync(Phc.Cheap, table, "--apply")));
        Assert.Equal(before, table.Read());
    }

    [Fact]
    public async Task SQLite_rows_are_found_by_id_and_one_without_an_id_is_not_changed()
    {
        using var table = new HashTable("sqlite", id: "text").AddWeak(3).Add((null, HashTable.Weak("a")));
        var before = table.Read();
        var wrap = await Phc.Cheap.RunAsync("wrap", table.Database, "--journal", Journal, "--apply");
        table.Execute("UPDATE AspNetUsers SET rowid = rowid + 100");

        (await UndoAsync(Phc.Cheap, table, "--apply")).Expect(0);

        Assert.Contains("no id by which 'phc undo' could find it", wrap.Expect(1).Out);
        Assert.Equal(before, table.Read());
    }

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task The_stamp_that_comes_back_is_the_one_that_the_write_replaced(string provider)
    {
        using var table = new HashTable(provider).AddWeak(1);
        var tool = Phc.Cheap with
        {
            // This warning comes between the read and the write.
            OnNote = note =>
            {
                if (note.StartsWith("Warning: every instance", StringComparison.Ordinal))
                {
                    table.Execute("""UPDATE "AspNetUsers" SET "ConcurrencyStamp" = 'saved'""");
                }
            },
        };
        await RunAsync(tool, "wrap", table);

        (await UndoAsync(Phc.Cheap, table, "--apply")).Expect(0);

        Assert.Equal([("u0", "saved")], table.Read("ConcurrencyStamp"));
    }

    [Fact]
    public async Task A_batch_that_was_recorded_and_then_failed_needs_no_undoing()
    {
        using var table = new HashTable("sqlite").AddWeak(2);
        table.Execute("CREATE TRIGGER t BEFORE UPDATE ON AspNetUsers BEGIN SELECT RAISE(ABORT, 'no'); END");

        var wrap = await Phc.Cheap.RunAsync("wrap", table.Database, "--journal", Journal, "--apply");

        Assert.Contains("with a new name for --journal", wrap.Expect(2).Error);
        Assert.Equal((0, 2, 0), Counts(await UndoAsync(Phc.Cheap, table, "--apply")));
    }

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task A_killed_run_is_taken_back_whole(string provider)
    {
        using var table = new HashTable(provider).AddWeak(400 * Environment.ProcessorCount);
        var before = table.Read();
        using var tool = Child.Start(Phc.Default, [Child.Tool, "wrap", .. Target(table)]);
        await tool.UntilAsync(() => !before.SequenceEqual(table.Read()));
        (await UndoAsync(Phc.Cheap, table, "--apply")).ExpectError("still going");

        tool.Signal("KILL");

        (await tool.EndAsync()).Expect(128 + 9);
        Assert.InRange(Counts(await UndoAsync(Phc.Cheap, table, "--apply")).Changed, 1, before.Count - 1);
        Assert.Equal(before, table.Read());
    }

    // The limit on a file's size stands for a full disk. It would also stop SQLite, whose file is local.
    [Theory]
    [InlineData("postgres")]
    [InlineData("mysql")]
    [InlineData("sqlserver")]
    public async Task A_run_whose_journal_has_no_room_stops_before_the_commit(string provider)
    {
        using var table = new HashTable(provider).AddWeak(1500);
        var before = table.Read();
        using var tool = Child.Start(
            Phc.Cheap.WithVariable("DOTNET_EnableWriteXorExecute", "0"),
            ["bash", "-c", "trap '' XFSZ; ulimit -f 200; exec \"$@\"", "-", Child.Tool, "wrap", .. Target(table)]);

        Assert.Contains("The journal cannot be written", (await tool.EndAsync()).Expect(2).Error);

        var written = before.Except(table.Read()).Count();
        Assert.InRange(written, 1, before.Count - 1);
        Assert.Equal(written, Counts(await UndoAsync(Phc.Cheap, table, "--apply")).Changed);
        Assert.Equal(before, table.Read());
    }

    public void Dispose() => _scratch.Dispose();

    private static (long Changed, long Unchanged, long Left) Counts(Outcome outcome) =>
        (outcome.Expect(0).Number("changed"), outcome.Number("unchanged"), outcome.Number("changedMeanwhile"));

    private string[] Target(HashTable table) => [.. Phc.Target(table.Database), "--journal", Journal, "--apply"];

    private async Task RunAsync(Phc tool, string command, HashTable table) =>
        (await tool.RunAsync([command, .. Target(table)])).Expect(0);

    private Task<Outcome> UndoAsync(Phc tool, HashTable table, params string[] args) =>
        tool.RunAsync("undo", table.Database, [Journal, "--json", .. args]);
}
