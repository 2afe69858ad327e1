using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Processes;

public sealed class InterruptionTests
{
    // At the default cost this is many seconds of work on any machine, and the first batch comes after one.
    private static readonly int LongRun = 400 * Environment.ProcessorCount;

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task A_signal_stops_a_run_with_a_true_report(string signal)
    {
        using var table = new HashTable("sqlite").AddWeak(LongRun);
        using var tool = StartWrap(Phc.Default, table);
        await tool.UntilAsync(() => Wrapped(table) > 0);

        tool.Signal(signal);

        var outcome = (await tool.EndAsync()).Expect(2);
        Assert.False(outcome.Json.GetProperty("complete").GetBoolean());
        Assert.Equal(Wrapped(table), outcome.Number("changed"));
        Assert.Contains("Stopped before the end", outcome.Error);
        await AssertThatASecondRunFinishesAsync(table);
    }

    [Fact]
    public async Task A_killed_run_leaves_SQLite_sound()
    {
        using var table = new HashTable("sqlite").AddWeak(LongRun);
        using var tool = StartWrap(Phc.Default, table);
        await tool.UntilAsync(() => Wrapped(table) > 0);

        tool.Signal("KILL");

        (await tool.EndAsync()).Expect(128 + 9);
        await AssertThatASecondRunFinishesAsync(table);
    }

    [Theory]
    [InlineData("postgres")]
    [InlineData("mysql")]
    [InlineData("sqlserver")]
    public async Task A_dropped_connection_ends_the_run_with_a_sentence(string provider)
    {
        using var table = new HashTable(provider).AddWeak(LongRun);
        using var tool = StartWrap(Phc.Default, table);
        await tool.UntilAsync(() => Wrapped(table) > 0);

        DropOtherConnections(table);

        var outcome = (await tool.EndAsync()).Expect(2);
        Assert.Matches(
            "Run the same command again.*\nphc: The connection to the database was lost: .*\n\\z", outcome.Error);
        await AssertThatASecondRunFinishesAsync(table);
    }

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task Two_shards_run_at_once(string provider)
    {
        using var table = new HashTable(provider).AddWeak(4000);
        using var first = StartWrap(Phc.Cheap, table, "--shard", "0/2");
        using var second = StartWrap(Phc.Cheap, table, "--shard", "1/2");

        var outcomes = await Task.WhenAll(first.EndAsync(), second.EndAsync());

        Assert.All(outcomes, outcome => Assert.Equal(outcome.Expect(0).Number("rows"), outcome.Number("changed")));
        Assert.Equal((4000, 4000), (outcomes.Sum(outcome => outcome.Number("changed")), Wrapped(table)));
    }

    [Theory]
    [InlineData("Argon2id", "m=65536,t=250")]
    [InlineData("Pbkdf2Sha512", "100000000")]
    public async Task Ctrl_C_stops_a_long_hash(string algorithm, string cost)
    {
        using var tool = Child.Start(Phc.Default, [Child.Tool, "hash", "--algorithm", algorithm, "--cost", cost]);
        tool.In.Close();
        await tool.UntilAsync(() => tool.Error.Contains("the password is empty"));

        tool.Signal("INT");

        (await tool.EndAsync()).ExpectError("Stopped before the end");
    }

    private static Child StartWrap(Phc settings, HashTable table, params string[] args) =>
        Child.Start(settings, [Child.Tool, "wrap", .. Phc.Target(table.Database), "--apply", "--json", .. args]);

    private static int Wrapped(HashTable table) => table.Read().Count(row => row.Value.StartsWith('$'));

    private static void DropOtherConnections(HashTable table)
    {
        using var connection = table.Database.Open();
        using var command = connection.CreateCommand();
        command.CommandText = table.Database.Provider switch
        {
            "postgres" => """
                SELECT pg_terminate_backend(pid) FROM pg_stat_activity
                WHERE datname = current_database() AND pid <> pg_backend_pid()
                """,
            "mysql" => """
                BEGIN NOT ATOMIC
                  FOR other IN (SELECT id FROM information_schema.processlist
                      WHERE db = DATABASE() AND id <> CONNECTION_ID())
                  DO EXECUTE IMMEDIATE CONCAT('KILL ', other.id); END FOR;
                END
                """,
            _ => """
                DECLARE @kills nvarchar(max) = '';
                SELECT @kills += CONCAT('KILL ', session_id, ';') FROM sys.dm_exec_sessions
                WHERE database_id = DB_ID() AND is_user_process = 1 AND session_id <> @@SPID;
                EXEC (@kills)
                """,
        };
        command.ExecuteNonQuery();
    }

    private static async Task AssertThatASecondRunFinishesAsync(HashTable table)
    {
        var outcome = (await Phc.Cheap.RunAsync("wrap", table.Database, "--apply", "--json")).Expect(0);

        Assert.InRange(outcome.Number("changed"), 1, LongRun - 1);
        var application = Phc.Cheap.Application();
        Assert.All(table.Read(), row => Assert.Equal("ldap", application.Inspect(row.Value).WrappedFormat));
        Assert.True(application.Verify(table["u0"], "u0").IsMatch);
    }
}
