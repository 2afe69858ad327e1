using System.Security.Cryptography;
using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Upgrading;

/// <summary>A setting that is wrong when a hash is wrapped cannot be corrected afterwards.</summary>
public sealed class AssumptionTests
{
    private static readonly string SpringWithPepper = "{pbkdf2}" + Convert.ToHexStringLower(
    [
        .. "saltsalt"u8,
        .. Rfc2898DeriveBytes.Pbkdf2("hunter2"u8, "saltsaltspice"u8, 185_000, HashAlgorithmName.SHA1, 32),
    ]);

    [Fact]
    public async Task The_preview_names_the_formats_that_depend_on_a_setting()
    {
        using var table = new HashTable("sqlite").AddWeak(1).Add(("a", SpringWithPepper), ("b", SpringWithPepper));

        var text = (await Phc.Cheap.RunAsync("wrap", table.Database)).Expect(0);
        var json = (await Phc.Cheap.RunAsync("wrap", table.Database, "--json")).Json;

        Assert.Matches(@"\nspring +2 +.*Legacy:spring:Pepper", text.Out);
        Assert.Single(text.Error.Split('\n'), line => line.Contains("--check-user"));
        var only = Assert.Single(json.GetProperty("assumptions").EnumerateArray());
        Assert.Contains("Legacy:spring:Pepper", only.GetProperty("settings").EnumerateArray().Select(key => $"{key}"));
        Assert.DoesNotContain("spring", (await Phc.Cheap.RunAsync("wrap", table.Database, "--only", "ldap")).All);
    }

    [Fact]
    public async Task A_known_password_stops_a_wrap_with_a_forgotten_pepper()
    {
        using var scratch = new ScratchDirectory();
        using var table = new HashTable("sqlite").AddWeak(1).Add(("a", SpringWithPepper));
        var (before, tool) = (table.Read(), Phc.Cheap.WithInput("hunter2\n"));
        string[] args = ["--check-user", "a", "--journal", scratch.PathOf("journal"), "--apply"];

        var stopped = await tool.RunAsync("wrap", table.Database, args);
        Assert.Contains("does not match, so nothing was written", stopped.Expect(1).Error);
        Assert.Equal(before, table.Read());

        tool = tool.With("Legacy:spring:Pepper", "spice");
        Assert.Contains("of a matches", (await tool.RunAsync("wrap", table.Database, args)).Expect(0).Error);
        Assert.Equal("spring", tool.Application().Inspect(table["a"]).WrappedFormat);

        // The same command continues a run that was stopped after this user.
        (await tool.RunAsync("wrap", table.Database, "--check-user", "a", "--apply")).Expect(0);
    }

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task The_user_is_found_by_name_email_or_id(string provider)
    {
        using var table = new HashTable(provider, "int PRIMARY KEY, normalized_user_name varchar(9), email varchar(9)")
            .Add((1, HashTable.Weak("other")), (2, HashTable.Weak("pw")));
        table.Execute("""UPDATE "AspNetUsers" SET normalized_user_name = 'ZOË', email = 'z@x.org' WHERE "Id" = 2""");

        foreach (var name in (string[])["zoë", "z@x.org", "2"])
        {
            (await Phc.Cheap.WithInput("pw").RunAsync("wrap", table.Database, "--check-user", name)).Expect(0);
        }

        (await Phc.Cheap.RunAsync("wrap", table.Database, "--check-user", "x' OR 1=1")).ExpectError("has no user");
    }

    [Theory]
    [InlineData("current", "would prove nothing")]
    [InlineData("none", "would prove nothing")]
    [InlineData("junk", "cannot be checked")]
    [InlineData("twin", "Several rows")]
    public async Task A_check_that_could_prove_nothing_stops_the_run(string name, string expected)
    {
        using var table = new HashTable("sqlite", id: "text").AddWeak(1).Add(
            ("current", Phc.Cheap.Application().Hash("pw")), ("none", null), ("junk", "junk"),
            ("twin", HashTable.Weak("pw")), ("twin", HashTable.Weak("pw")));

        (await Phc.Cheap.WithInput("pw").RunAsync("wrap", table.Database, "--check-user", name, "--apply"))
            .ExpectError(expected);

        Assert.Equal(HashTable.Weak("u0"), table["u0"]);
    }
}
