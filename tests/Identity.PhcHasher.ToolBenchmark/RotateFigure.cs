using System.Data.Common;
using System.Diagnostics;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.ToolBenchmark;

/// <summary>Rotating a table from one key to the next, against a bare loop that updates rows by id.</summary>
internal static class RotateFigure
{
    private const int Rows = 200_000;
    private const int BareRows = 20_000;
    private const int RowsInTransaction = 500;

    public static void Measure(string provider)
    {
        using var database = new TestDatabase(provider);
        using var connection = database.Open();
        var hash = Users.Service("k1").Hash("password");
        Users.Create(connection, Rows, _ => hash);

        var bare = BareRate(connection);
        var run = ToolRun.Of("rotate", provider, database.ConnectionString, "k2", "--apply").Expect("changed", Rows);
        var rate = Rows / run.Seconds;
        Console.WriteLine($"rotate on {provider}: {Rows:N0} rows in {run.Seconds:0.0} s, {rate:N0} a second; "
            + $"{rate / bare:0.00} times a bare UPDATE loop ({bare:N0} a second)");
    }

    private static double BareRate(DbConnection connection)
    {
        var rows = Users.Read(connection).Take(BareRows).ToList();
        var clock = Stopwatch.StartNew();
        foreach (var batch in rows.Chunk(RowsInTransaction))
        {
            Users.Execute(connection, "BEGIN");
            foreach (var (id, hash) in batch)
            {
                Users.Execute(
                    connection,
                    $"UPDATE AspNetUsers SET PasswordHash = '{hash}', ConcurrencyStamp = '{Guid.NewGuid()}' "
                    + $"WHERE Id = '{id}'");
            }

            Users.Execute(connection, "COMMIT");
        }

        return BareRows / clock.Elapsed.TotalSeconds;
    }
}
