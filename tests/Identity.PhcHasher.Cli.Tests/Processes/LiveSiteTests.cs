using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Processes;

public sealed class LiveSiteTests
{
    private const int Users = 3000;

    private static readonly string[] Names = [.. Enumerable.Range(0, Users).Select(i => $"u{i:0000}")];

    [Fact]
    public async Task A_run_is_killed_inside_a_transaction_while_the_sample_serves_logins()
    {
        using var database = new TestDatabase("postgres");
        using var site = await SampleSite.StartAsync(Phc.Cheap, database);
        AddUsers(database);
        var signedIn = new List<string>();
        using var stop = new CancellationTokenSource();
        var logins = Task.Run(async () =>
        {
            // Nobody signs in as the last user, whose row is locked.
            for (var i = 0; !stop.IsCancellationRequested; i++)
            {
                var user = Names[i * 37 % (Users - 1)];
                Assert.True(await site.SignInAsync(user, user), $"{user} was refused.");
                signedIn.Add(user);
            }
        });

        await KillMidwayAsync(database, () => logins.IsCompleted || signedIn.Count > 0);
        var second = await Phc.Cheap.RunAsync("wrap", database, "--apply", "--json");
        await stop.CancelAsync();
        await logins;

        Assert.InRange(second.Expect(0).Number("changed"), 1, Users - 500);
        var application = Phc.Cheap.Application();
        var rows = HashTable.Query(
            database, """SELECT "Id", "PasswordHash" FROM "AspNetUsers" WHERE "SecurityStamp" = 's'""");
        Assert.Equal(Users, rows.Count);
        Assert.All(rows, row => Assert.True(application.Verify(row.Value, row.Id).IsMatch));
        Assert.All(
            rows.ExceptBy(signedIn, row => row.Id),
            row => Assert.Equal("wrapped", application.Inspect(row.Value).Format));
        Assert.DoesNotContain(rows, row => application.Inspect(row.Value).Format == "ldap");
        Assert.True(await site.SignInAsync(Names[^1], Names[^1]));
    }

    private static void AddUsers(TestDatabase database) => database.Execute($"""
        INSERT INTO "AspNetUsers" ("Id", "UserName", "NormalizedUserName", "PasswordHash", "SecurityStamp",
            "ConcurrencyStamp", "EmailConfirmed", "PhoneNumberConfirmed", "TwoFactorEnabled", "LockoutEnabled",
            "AccessFailedCount")
        SELECT name, name, upper(name), hash, 's', 'c', true, false, false, true, 0
        FROM (VALUES {string.Join(',', Names.Select(name => $"('{name}', '{HashTable.Weak(name)}')"))})
            AS users (name, hash)
        """);

    // A lock on the last row holds the tool inside its last transaction, with the batches before it committed.
    private static async Task KillMidwayAsync(TestDatabase database, Func<bool> isSiteInUse)
    {
        using var connection = database.Open();
        using var transaction = connection.BeginTransaction();
        using var command = connection.CreateCommand();
        command.CommandText = $"""SELECT 1 FROM "AspNetUsers" WHERE "Id" = '{Names[^1]}' FOR UPDATE""";
        command.ExecuteNonQuery();

        using var tool = Child.Start(Phc.Cheap, [Child.Tool, "wrap", .. Phc.Target(database), "--apply"]);
        await tool.UntilAsync(() => isSiteInUse() && HashTable.Query(database, $"""
            SELECT pid, state FROM pg_stat_activity
            WHERE application_name = 'phc'
            AND {((Npgsql.NpgsqlConnection)connection).ProcessID} = ANY (pg_blocking_pids(pid))
            """).Count > 0);
        tool.Signal("KILL");
        (await tool.EndAsync()).Expect(128 + 9);
    }
}
