namespace Identity.PhcHasher.Web.Tests.Interleaving;

/// <summary>
/// Stops a login at each point where it waits, lets up to two other requests overtake it, and holds the row and every
/// session against the <see cref="Model"/>. A fixed part runs by default, and all with <c>PHC_TEST_EVERY_ORDER=1</c>.
/// </summary>
public sealed class EveryOrderTests(ITestOutputHelper output)
{
    // A prime that does not divide the number of sequences, so that each waiting point gets other ones.
    private const int SampleStep = 41;

    private static readonly bool RunsEverything = Environment.GetEnvironmentVariable("PHC_TEST_EVERY_ORDER") == "1";

    // The stock managers cannot ask an external system.
    public static TheoryData<RowKind, ManagerKind, StoreKind> Setups { get; } = new(
        from row in Enum.GetValues<RowKind>()
        from manager in Enum.GetValues<ManagerKind>()
        from store in new[] { StoreKind.Sqlite, StoreKind.HandWritten }
        where (row, manager) is not (RowKind.External, ManagerKind.Stock)
        select (row, manager, store));

    [Theory, MemberData(nameof(Setups))]
    public Task A_login_keeps_the_rules_in_every_order(RowKind row, ManagerKind manager, StoreKind store) =>
        PlayAsync(new(row, manager, store), Scenarios.UsualEvents, RunsEverything);

    [Theory]
    [InlineData(RowKind.Legacy, StoreKind.Sqlite)]
    [InlineData(RowKind.LegacyWithOneFailure, StoreKind.Sqlite)]
    [InlineData(RowKind.Legacy, StoreKind.Postgres)]
    public Task A_login_keeps_writes_that_bypass_the_concurrency_stamp(RowKind row, StoreKind store) =>
        PlayAsync(new(row, ManagerKind.Ours, store), Scenarios.DirectWritesAndLogins, RunsEverything);

    [Fact]
    public Task A_sample_of_the_orders_keeps_the_rules_on_PostgreSQL() =>
        PlayAsync(new(RowKind.Legacy, ManagerKind.Ours, StoreKind.Postgres), Scenarios.UsualEvents, isWhole: false);

    private static List<Scenario> Sample(Setup setup, List<Scenario> all)
    {
        // So that the setups do not all get the same sample.
        var offset = ((int)setup.Row * Enum.GetValues<ManagerKind>().Length) + (int)setup.Manager;
        return [.. all.Where((scenario, i) => (i + offset) % SampleStep == 0 || IsCommonest(setup, scenario))];
    }

    // A first login with the default settings, which waits for its hash.
    private static bool IsCommonest(Setup setup, Scenario scenario) =>
        setup is { Row: RowKind.Legacy, Manager: ManagerKind.Ours, Store: not StoreKind.Postgres }
        && scenario is { Password: Known.Password, Stops: [{ Point: Point.Check }] };

    private static async Task<List<Fault>> PlayAsync(Application app, Scenario scenario)
    {
        try
        {
            return await Story.PlayAsync(app, scenario);
        }
        catch (Exception error)
        {
            // The login may still be running, so no further scenario can use this application.
            throw new InvalidOperationException($"{app.Setup}, {scenario}: {error.Message}", error);
        }
    }

    private async Task PlayAsync(Setup setup, Event[] events, bool isWhole)
    {
        await using var app = new Application(setup);
        var all = await Scenarios.ListAsync(app, events);
        var scenarios = isWhole ? all : Sample(setup, all);
        List<(string Cause, string Text)> faults = [];
        foreach (var scenario in scenarios)
        {
            faults.AddRange((await PlayAsync(app, scenario))
                .Select(fault => (fault.Cause, $"{fault.Cause}: {setup}, {scenario}: {fault.Detail}")));
        }

        output.WriteLine($"{scenarios.Count} scenarios");
        faults.ForEach(fault => output.WriteLine(fault.Text));
        var firstOfEachCause = faults.GroupBy(fault => fault.Cause)
            .Select(same => $"{same.First().Text} (the first of {same.Count()})");
        Assert.True(faults is [], string.Join(Environment.NewLine, firstOfEachCause));
    }
}
