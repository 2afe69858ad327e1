using System.Diagnostics;
using Microsoft.Data.Sqlite;

namespace Identity.PhcHasher.ToolBenchmark;

/// <summary>An audit of a table in mid-migration, against a bare read of the same rows.</summary>
internal static class AuditFigure
{
    public static void Measure(int rows, string file)
    {
        var isNew = !File.Exists(file);
        using var connection = new SqliteConnection($"Data Source={file}");
        connection.Open();
        if (isNew)
        {
            var hashes = Mixture();
            Users.Create(connection, rows, i => hashes[i % hashes.Length]);
        }

        var clock = Stopwatch.StartNew();
        var read = Users.Read(connection).Count();
        var bare = clock.Elapsed.TotalSeconds;
        var run = ToolRun.Of("audit", "sqlite", connection.ConnectionString, "k2").Expect("rows", read);
        Console.WriteLine($"audit: {read:N0} rows in {run.Seconds:0.0} s, at most {run.PeakMiB:0} MiB; "
            + $"{run.Seconds / bare:0.0} times a bare SELECT ({bare:0.0} s)");
    }

    private static string[] Mixture() =>
    [
        Users.SaltedSha1(),
        new PasswordHashService(new() { Algorithm = HashAlgorithms.Bcrypt }).Hash("password"),
        new PasswordHashService(new() { Algorithm = HashAlgorithms.IdentityV3 }).Hash("password"),
        Users.Service("k2").Hash("password"),
        Users.Service("k1").Wrap(Users.SaltedSha1()).Hash,
    ];
}
