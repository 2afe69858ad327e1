using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Upgrading;

/// <summary>The tool warns between reading rows and writing them, so that is when these tests interfere.</summary>
public sealed class RaceTests
{
    [Theory]
    [InlineData("sqlite", "text COLLATE NOCASE", "")]
    [InlineData("sqlite", "text COLLATE RTRIM", "")]
    [InlineData("postgres", "text", "")]
    [InlineData("postgres", "text", """
        CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1-ka-shifted', deterministic = false);
        ALTER TABLE "AspNetUsers" ALTER "PasswordHash" TYPE text COLLATE loose
        """)]
    [InlineData("postgres", "text", """
        CREATE EXTENSION citext; ALTER TABLE "AspNetUsers" ALTER "PasswordHash" TYPE citext
        """)]
    [InlineData("mysql", "varchar(300) COLLATE utf8mb4_general_ci", "")]
    [InlineData("mysql", "varchar(300) COLLATE latin1_swedish_ci", "")]
    [InlineData("mysql", "varchar(300) COLLATE utf16_general_ci", "")]
    [InlineData("sqlserver", "nvarchar(max) COLLATE Latin1_General_CI_AS", "")]
    [InlineData("sqlserver", "varchar(300) COLLATE SQL_Latin1_General_CP1_CI_AS", "")]
    public async Task A_change_made_meanwhile_wins_however_small(string provider, string column, string setUp)
    {
        using var table = new HashTable(provider, hash: column).AddWeak(5);
        if (setUp.Length > 0)
        {
            table.Execute(setUp);
            using var connection = (Npgsql.NpgsqlConnection)table.Database.Open();
            connection.ReloadTypes();
        }

        string[] others = [HashTable.Weak("new"), HashTable.Weak("u1").ToUpperInvariant(), HashTable.Weak("u2") + " "];

        var outcome = await WrapAsync(table, () =>
        {
            Assert.All(table.Read(), row => Assert.Equal(HashTable.Weak(row.Id), row.Value));
            foreach (var (i, hash) in others.Index())
            {
                table.Execute($"""UPDATE "AspNetUsers" SET "PasswordHash" = '{hash}' WHERE "Id" = 'u{i}'""");
            }

            table.Execute("""DELETE FROM "AspNetUsers" WHERE "Id" = 'u3'""");
        });

        Assert.Equal((1, 4), (outcome.Expect(0).Number("changed"), outcome.Number("changedMeanwhile")));
        Assert.Equal(others, table.Read()[..3].Select(row => row.Value));
        Assert.Equal(["u4"], table.Read("ConcurrencyStamp").Where(row => row.Value != "old").Select(row => row.Id));
    }

    [Fact]
    public async Task MySQL_does_not_cut_a_value_when_the_column_shrinks_meanwhile()
    {
        using var table = new HashTable("mysql", hash: "varchar(300)").AddWeak(1);

        var outcome = await WrapAsync(
            table, () => table.Execute("ALTER TABLE AspNetUsers MODIFY PasswordHash varchar(60)"));

        Assert.Contains("too long", outcome.Expect(2).Error);
        Assert.Equal(HashTable.Weak("u0"), table["u0"]);
    }

    [Fact]
    public async Task An_update_that_the_database_ignores_is_not_taken_for_a_changed_password()
    {
        using var table = new HashTable("sqlite").AddWeak(2);
        table.Execute(
            "CREATE TRIGGER t BEFORE UPDATE ON AspNetUsers WHEN old.Id = 'u0' BEGIN SELECT RAISE(IGNORE); END");

        var outcome = await WrapAsync(table, () => { });

        Assert.Equal((1, 1), (outcome.Expect(1).Number("changed"), outcome.Number("refused")));
    }

    [Fact]
    public async Task A_failed_batch_is_undone_whole_and_its_error_shows_no_hash()
    {
        using var table = new HashTable("postgres").AddWeak(3);
        table.Execute("""
            CREATE FUNCTION f() RETURNS trigger AS $$ BEGIN RAISE 'not %', old."PasswordHash"; END $$ LANGUAGE plpgsql;
            CREATE TRIGGER t BEFORE UPDATE ON "AspNetUsers" FOR EACH ROW WHEN (old."Id" = 'u2') EXECUTE FUNCTION f()
            """);

        var outcome = await WrapAsync(table, () => { });

        Assert.False(outcome.Expect(2).Json.GetProperty("complete").GetBoolean());
        Assert.Contains("The database reported: P0001: not {SHA}<hidden>", outcome.Error);
        Assert.All(table.Read(), row => Assert.Equal(HashTable.Weak(row.Id), row.Value));
    }

    private static Task<Outcome> WrapAsync(HashTable table, Action beforeFirstWrite)
    {
        var tool = Phc.Cheap with
        {
            OnNote = note =>
            {
                if (note.StartsWith("Warning: every instance", StringComparison.Ordinal))
                {
                    beforeFirstWrite();
                }
            },
        };
        return tool.RunAsync("wrap", table.Database, "--apply", "--json");
    }
}
