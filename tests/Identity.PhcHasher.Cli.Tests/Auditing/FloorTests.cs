using System.Text.Json;
using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Auditing;

/// <summary>The costs here differ so much that no load on the machine changes their order.</summary>
public sealed class FloorTests
{
    private static readonly Phc Tool = Phc.Cheap.With("Timing:Cap", "00:00:30");

    [Theory]
    [InlineData(false, "bcrypt cost=11")]
    [InlineData(true, "wrapped bcrypt cost=11")]
    public async Task The_floor_is_that_of_the_costliest_kind_and_the_application_takes_it(bool wrap, string expected)
    {
        using var table = new HashTable("sqlite").AddWeak(2)
            .Add(("a", Bcrypt(4)), ("b", Bcrypt(11)), ("c", Bcrypt(5)), ("d", Bcrypt(11)), ("over", Bcrypt(31)));
        await Tool.RunAsync("wrap", table.Database, wrap ? ["--apply"] : []);

        var timing = await TimingAsync(Tool, table);

        var floor = timing.GetProperty("floor").GetString();
        var milliseconds = timing.GetProperty("milliseconds").GetDouble();
        Assert.Equal(expected, timing.GetProperty("costliest").GetString());
        Assert.Equal(2, timing.GetProperty("rows").GetInt32());
        Assert.InRange(TimeSpan.Parse(floor, null).TotalMilliseconds, milliseconds, (milliseconds * 1.1) + 2);
        Assert.False(timing.GetProperty("overCap").GetBoolean());
        Assert.NotNull(Tool.With("Timing:Floor", floor).Application());
    }

    [Fact]
    public async Task The_policy_counts_even_if_no_row_has_it()
    {
        using var table = new HashTable("sqlite").AddWeak(1);

        var outcome = await Tool.With("Algorithm", "Bcrypt").With("Bcrypt:Cost", "11")
            .RunAsync("audit", table.Database);

        Assert.Matches(@"Set Timing:Floor to 00:00:\d\d\.\d{3}\. .* ms, against the policy", outcome.Expect(0).Out);
    }

    [Fact]
    public async Task A_kind_over_the_cap_is_named_and_the_floor_stays_valid()
    {
        using var table = new HashTable("sqlite").Add(("a", Bcrypt(10)));

        var outcome = await Phc.Cheap.With("Timing:Cap", "00:00:00.002").RunAsync("audit", table.Database);

        Assert.Matches(@"Floor to 00:00:00\.002\..*bcrypt cost=10.*\nThat is over Timing:Cap", outcome.Expect(0).Out);
    }

    // In a process of its own, since this hash would go on for hours.
    [Fact]
    public async Task One_odd_row_does_not_hang_the_audit()
    {
        using var table = new HashTable("sqlite").AddWeak(2).Add(("odd", Bcrypt(28)));
        using var tool = Child.Start(
            Phc.Cheap.With("Limits:BcryptCost", "28"), [Child.Tool, "audit", .. Phc.Target(table.Database)]);

        var outcome = (await tool.EndAsync()).Expect(0);

        Assert.Matches(@"Floor to 00:00:01\.000\..*at least 2000 ms, against bcrypt cost=28 \(rows: 1\)", outcome.Out);
        Assert.Contains("over Timing:Cap", outcome.Out);
    }

    private static string Bcrypt(int cost) => $"$2b${cost:00}$......................UaUp2CqHXn14N7RprrzoDsNv91ahi36";

    private static async Task<JsonElement> TimingAsync(Phc tool, HashTable table) =>
        (await tool.RunAsync("audit", table.Database, "--json")).Expect(0).Json.GetProperty("timing");
}
