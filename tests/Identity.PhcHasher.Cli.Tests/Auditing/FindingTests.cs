using System.Text;
using System.Text.Json.Nodes;
using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Auditing;

public sealed class FindingTests
{
    private const string Bcrypt = "$2a$06$GEMibtI7tNg/CQVmCybIs.hJ2B5qz0bPUv/Wz9Y7bNgLA/u6xr0Me";

    [Fact]
    public async Task Each_kind_of_damage_is_named_even_beyond_the_listed_rows()
    {
        string[] damaged =
        [
            $"b'{Bcrypt}'", $@"\x{Convert.ToHexStringLower(Encoding.ASCII.GetBytes(Bcrypt))}",
            Convert.ToBase64String(Encoding.ASCII.GetBytes(Bcrypt)), Bcrypt.Replace("$", "$$"),
            Bcrypt.Replace("/", @"\/"), "\uFEFF" + Bcrypt, Bcrypt.ToUpperInvariant(),
        ];
        var causes = damaged.Select(hash => Phc.Cheap.Application().Inspect(hash).Cause).ToList();
        using var table = new HashTable("sqlite")
            .Add(Enumerable.Range(0, 140).Select(i => ((object)i, (object)damaged[i / 20])));

        var outcome = (await Phc.Cheap.RunAsync("audit", table.Database)).Expect(0);
        var json = (await Phc.Cheap.RunAsync("audit", table.Database, "--json")).Json;

        Assert.Distinct(causes);
        Assert.All(causes, cause => Assert.StartsWith("it was damaged", cause));
        Assert.All(causes, cause => Assert.Contains($"20  {cause}", outcome.Out));
        Assert.Equal(
            causes.Select(cause => (cause, 20)).Order(),
            json.GetProperty("causes").EnumerateArray()
                .Select(group => (group.GetProperty("cause").GetString(), group.GetProperty("rows").GetInt32()))
                .Order());
    }

    [Fact]
    public async Task A_wrapped_row_that_shows_its_digest_is_pointed_out_and_counts_as_weak()
    {
        var golden = File
            .ReadLines(Path.Combine(Repository.Root, "tests", "Identity.PhcHasher.Tests", "Golden", "1.0.jsonl"))
            .Select(line => JsonNode.Parse(line))
            .Single(row => (string)row["name"] == "wrap1 of two home-made readings");
        var tool = golden["settings"].AsArray().Select(setting => ((string)setting).Split('=', 2))
            .Aggregate(Phc.Cheap, (phc, setting) => phc.With(setting[0], setting[1]));
        using var table = new HashTable("sqlite")
            .Add(("exposed", (string)golden["hash"]), ("sound", tool.Application().Wrap(HashTable.Weak("a")).Hash));

        var text = await tool.RunAsync("audit", table.Database, "--fail-above", "49");
        var json = await tool.RunAsync("audit", table.Database, "--fail-above", "50", "--json");

        Assert.Matches(@"\nexposed +its wrapped hash shows the old digest", text.Expect(1).Out);
        Assert.DoesNotContain("sound", text.Out);
        Assert.Equal(1, json.Expect(0).Number("exposedDigests"));
    }

    [Fact]
    public async Task External_rows_are_counted_and_left_without_a_failure()
    {
        using var table = new HashTable("sqlite").Add(("a", "$external$ldap"), ("b", "$external$okta"));
        var (before, tool) = (table.Read(), Phc.Cheap.WithKeys("k2", "k1"));

        var audit = (await tool.RunAsync("audit", table.Database, "--json", "--fail-above", "0")).Expect(0);

        Assert.Equal(2, audit.Json.GetProperty("verdicts").GetProperty("external").GetInt32());
        Assert.Equal(0, audit.Number("unpeppered"));
        Assert.True(audit.Json.GetProperty("keys")[0].GetProperty("safeToRetire").GetBoolean());
        foreach (var command in (string[][])[["wrap"], ["rotate"], ["rotate", "--remove"]])
        {
            var outcome = await tool.RunAsync(command[0], table.Database, [.. command[1..], "--apply", "--json"]);
            Assert.Equal(2, outcome.Expect(0).Number("unchanged"));
        }

        Assert.Equal(before, table.Read());
    }
}
