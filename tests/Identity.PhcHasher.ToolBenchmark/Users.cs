using System.Data.Common;
using System.Security.Cryptography;
using System.Text;

namespace Identity.PhcHasher.ToolBenchmark;

/// <summary>Makes a table like Identity's, with random GUIDs as text for keys.</summary>
internal static class Users
{
    private const int RowsAtOnce = 500;

    public static string Key(string id) => Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(id)));

    public static PasswordHashService Service(string currentKey) =>
        new(new() { Pepper = { Current = currentKey, Keys = { ["k1"] = Key("k1"), ["k2"] = Key("k2") } } });

    public static string SaltedSha1() => "{SSHA}" + Convert.ToBase64String(RandomNumberGenerator.GetBytes(28));

    public static void Create(DbConnection connection, int rows, Func<int, string> hash)
    {
        Execute(connection, """
            CREATE TABLE AspNetUsers (
                Id varchar(36) NOT NULL, UserName varchar(256), NormalizedUserName varchar(256), Email varchar(256),
                PasswordHash text, SecurityStamp text, ConcurrencyStamp text)
            """);
        Execute(connection, "BEGIN");
        foreach (var chunk in Enumerable.Range(0, rows).Chunk(RowsAtOnce))
        {
            Execute(connection, "INSERT INTO AspNetUsers VALUES " + string.Join(',', chunk.Select(i =>
                $"('{Guid.NewGuid()}', 'user{i}@example.com', 'USER{i}@EXAMPLE.COM', 'user{i}@example.com', "
                + $"'{hash(i)}', '{Guid.NewGuid():N}', '{Guid.NewGuid()}')")));
        }

        Execute(connection, "COMMIT");
        Execute(connection, "CREATE UNIQUE INDEX ById ON AspNetUsers (Id)");
        Execute(connection, "CREATE UNIQUE INDEX ByName ON AspNetUsers (NormalizedUserName)");
    }

    public static void Execute(DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        (command.CommandText, command.CommandTimeout) = (sql, 0);
        command.ExecuteNonQuery();
    }

    /// <summary>The least that a program must do to see every hash.</summary>
    public static IEnumerable<(string Id, string Hash)> Read(DbConnection connection)
    {
        using var command = connection.CreateCommand();
        command.CommandText = "SELECT Id, PasswordHash FROM AspNetUsers";
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            yield return (reader.GetString(0), reader.GetString(1));
        }
    }
}
