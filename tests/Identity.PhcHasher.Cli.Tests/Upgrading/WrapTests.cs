using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Upgrading;

public sealed class WrapTests
{
    private const string Md5Crypt = "$1$saltsalt$qjXMvbEw8oaL.CzflDtaK/";

    private static readonly PasswordHashService Application = Phc.Cheap.Application();

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task A_preview_then_a_run_then_a_run_that_finds_nothing_to_do(string provider)
    {
        using var table = new HashTable(provider).AddWeak(3)
            .Add(("current", Application.Hash("a")), ("junk", "junk"), ("null", null));
        var before = table.Read();

        var preview = (await Phc.Cheap.RunAsync("wrap", table.Database, "--json")).Expect(1);
        Assert.Equal(before, table.Read());
        var first = (await Phc.Cheap.RunAsync("wrap", table.Database, "--json", "--apply")).Expect(1);
        var after = table.Read();
        var second = (await Phc.Cheap.RunAsync("wrap", table.Database, "--json", "--apply")).Expect(1);

        Assert.Equal(
            "applied complete rows changed unchanged changedMeanwhile refused seconds problems assumptions"
                .Split(' '),
            first.Json.EnumerateObject().Select(property => property.Name));
        Assert.Equal(
            [(false, 3, 2, 1), (true, 3, 2, 1), (true, 0, 5, 1)],
            new[] { preview, first, second }.Select(run => (
                run.Json.GetProperty("applied").GetBoolean(),
                run.Number("changed"), run.Number("unchanged"), run.Number("refused"))));
        Assert.Equal("junk", first.Json.GetProperty("problems")[0].GetProperty("id").GetString());
        Assert.Equal(before[..3], after[..3]);
        Assert.Equal(after, table.Read());
        Assert.All(after[3..], row => Assert.Equal("wrapped", Application.Verify(row.Value, row.Id).Format));
        Assert.All(after[3..], row => Assert.True(Application.Verify(row.Value, row.Id).IsMatch));
        Assert.All(table.Read("SecurityStamp"), row => Assert.Equal("old", row.Value));
        Assert.All(
            table.Read("ConcurrencyStamp"), row => Assert.Equal(row.Id[0] == 'u', Guid.TryParse(row.Value, out _)));
    }

    [Fact]
    public async Task Only_the_named_formats_are_taken()
    {
        using var table = new HashTable("sqlite").AddWeak(1).Add(("crypt", Md5Crypt), ("junk", "junk"));

        var outcome = await Phc.Cheap.With("Legacy:dropbox:Enabled", "false").With("Legacy:ldap:Enabled", "true")
            .RunAsync("wrap", table.Database, "--apply", "--only", "MD5-crypt, bcrypt");

        outcome.Expect(0);
        Assert.Equal("md5-crypt", Application.Inspect(table["crypt"]).WrappedFormat);
        Assert.Equal(HashTable.Weak("u0"), table["u0"]);
    }

    [Fact]
    public async Task Plaintext_is_hashed_unless_its_bytes_are_not_text()
    {
        using var table = new HashTable("sqlite").Add(("a", "{noop}hunter2"), ("b", (byte[])[.. "{noop}caf"u8, 0xE9]));

        var outcome = await Phc.Cheap.With("AllowPlaintext", "true").RunAsync("wrap", table.Database, "--apply");

        Assert.Equal(PasswordVerdict.Valid, Application.Verify(table["a"], "hunter2").Verdict);
        Assert.Matches("b +it is not valid text", outcome.Expect(1).Out);
        Assert.DoesNotContain("hunter2", outcome.All);
    }

    [Fact]
    public async Task The_applications_queue_limits_do_not_hold_bulk_work_up()
    {
        using var table = new HashTable("sqlite").AddWeak(200);
        var tool = Phc.Cheap
            .With("Queue:Concurrency", "1").With("Queue:MaxLength", "0").With("Queue:MaxWait", "00:00:00");

        Assert.Equal(
            200, (await tool.RunAsync("wrap", table.Database, "--apply", "--json")).Expect(0).Number("changed"));
    }

    [Theory]
    [InlineData("postgres")]
    [InlineData("mysql")]
    [InlineData("sqlserver")]
    public async Task A_value_that_would_not_fit_is_refused(string provider)
    {
        using var table = new HashTable(provider, hash: "varchar(60)").AddWeak(1);

        Assert.Contains("the column holds 60", (await Phc.Cheap.RunAsync("wrap", table.Database)).Expect(1).Out);
        Assert.Contains(
            "the column holds 60", (await Phc.Cheap.RunAsync("wrap", table.Database, "--apply")).Expect(1).Out);
        Assert.Equal(HashTable.Weak("u0"), table["u0"]);
    }

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task A_pepper_is_added_rotated_and_removed(string provider)
    {
        using var table = new HashTable(provider).AddWeak(2).Add(("u2", Application.Hash("u2")));
        var before = table.Read();

        foreach (var keys in new[] { ["k1"], new[] { "k2", "k1" } })
        {
            var outcome = await Phc.Cheap.WithKeys(keys).RunAsync("rotate", table.Database, "--apply");

            Assert.Contains($"reads pepper key '{keys[0]}'", outcome.Expect(0).Error);
            var withNewKeyOnly = Phc.Cheap.WithKeys(keys[0]).With("Pepper:Required", "true").Application();
            Assert.All(table.Read(), row => Assert.True(withNewKeyOnly.Verify(row.Value, row.Id).IsMatch));
        }

        var rotated = table.Read();
        var tool = Phc.Cheap.WithKeys("k2");
        Assert.Contains(
            "'k2'", (await Phc.Cheap.WithKeys("k3").RunAsync("rotate", table.Database, "--apply")).Expect(1).Out);
        (await tool.With("Pepper:Required", "true").RunAsync("rotate", table.Database, "--remove", "--apply"))
            .ExpectError("Pepper:Required");
        (await tool.RunAsync("rotate", table.Database, "--remove")).Expect(0);
        Assert.Equal(rotated, table.Read());
        (await tool.With("Pepper:Current", "").RunAsync("rotate", table.Database, "--remove", "--apply")).Expect(0);
        Assert.Equal(before, table.Read());
    }
}
