using System.Text;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Databases;

public sealed class TableShapeTests
{
    private const int SeveralPages = TableScanner.PageSize * 2 + 100;

    private static readonly PasswordHashService Application = Phc.Cheap.Application();

    [Theory]
    [InlineData("sqlite", "integer PRIMARY KEY", "number", "")]
    [InlineData("sqlite", "text PRIMARY KEY COLLATE NOCASE", "text", "WITHOUT ROWID")]
    [InlineData("sqlite", "blob PRIMARY KEY", "bytes", "WITHOUT ROWID")]
    [InlineData("sqlite", "text", "repeated", "")]
    [InlineData("postgres", "bigint PRIMARY KEY", "number", "")]
    [InlineData("postgres", "numeric PRIMARY KEY", "number", "")]
    [InlineData("postgres", "uuid PRIMARY KEY", "guid", "")]
    [InlineData("postgres", "char(20) COLLATE \"und-x-icu\" PRIMARY KEY", "text", "")]
    [InlineData("postgres", "text", "repeated", "")]
    [InlineData("mysql", "int PRIMARY KEY", "number", "")]
    [InlineData("mysql", "char(36) PRIMARY KEY", "text", "")]
    [InlineData("mysql", "uuid PRIMARY KEY", "guid", "")]
    [InlineData("mysql", "binary(16) PRIMARY KEY", "bytes", "")]
    [InlineData("mysql", "varchar(20), INDEX (Id)", "repeated", "")]
    [InlineData("sqlserver", "int PRIMARY KEY", "number", "")]
    [InlineData("sqlserver", "uniqueidentifier PRIMARY KEY", "guid", "")]
    [InlineData("sqlserver", "nvarchar(450) PRIMARY KEY", "text", "")]
    [InlineData("sqlserver", "varchar(20) COLLATE SQL_Latin1_General_CP1_CI_AS PRIMARY KEY", "text", "")]
    [InlineData("sqlserver", "binary(16) PRIMARY KEY", "bytes", "")]
    [InlineData("sqlserver", "nvarchar(20)", "repeated", "")]
    public async Task Two_shards_take_every_row_once_whatever_the_key(
        string provider, string id, string kind, string rest)
    {
        using var table = new HashTable(provider, id, rest: rest).Add(Enumerable.Range(0, SeveralPages).Select(i => (
            kind switch
            {
                "number" => i - 1000,
                "guid" => Guid.NewGuid(),
                "bytes" => Guid.NewGuid().ToByteArray(),
                "repeated" => $"{"aA"[i % 2]}{i / 14}",
                _ => (object)$"{"aB-é'\\"[i % 6]}{i}",
            },
            (object)HashTable.Weak($"{i}"))));

        var first = await Phc.Cheap.RunAsync("wrap", table.Database, "--apply", "--json", "--shard", "0/2");
        var second = await Phc.Cheap.RunAsync("wrap", table.Database, "--apply", "--json", "--shard", "1/2");
        var audit = await Phc.Cheap.RunAsync("audit", table.Database, "--json");

        Assert.All([first, second], shard => Assert.Equal(shard.Expect(0).Number("rows"), shard.Number("changed")));
        Assert.InRange(first.Number("rows"), SeveralPages * 0.35, SeveralPages * 0.65);
        Assert.Equal(SeveralPages, first.Number("rows") + second.Number("rows"));
        Assert.Equal(SeveralPages, audit.Json.GetProperty("verdicts").GetProperty("wrapped").GetInt32());
    }

    [Theory]
    [InlineData("sqlite", 0)]
    [InlineData("postgres", 1)]
    [InlineData("mysql", 1)]
    [InlineData("sqlserver", 1)]
    public async Task A_row_without_an_id_is_counted_and_left_unless_it_has_a_row_key(string provider, int refused)
    {
        using var table = new HashTable(provider, id: "varchar(20) UNIQUE").AddWeak(1).Add((null, HashTable.Weak("a")));

        var outcome = await Phc.Cheap.RunAsync("wrap", table.Database, "--apply", "--json");

        Assert.Equal((2 - refused, refused), (outcome.Expect(refused).Number("changed"), outcome.Number("refused")));
        Assert.Equal(2, (await Phc.Cheap.RunAsync("audit", table.Database, "--json")).Number("rows"));
    }

    [Theory]
    [InlineData("sqlite", "text", "\0\0", false)]
    [InlineData("sqlite", "text", "", true)]
    [InlineData("sqlite", "blob", "\0", true)]
    [InlineData("postgres", "char(250)", "", false)]
    [InlineData("postgres", "varchar(250)", "  ", false)]
    [InlineData("postgres", "bytea", "", true)]
    [InlineData("mysql", "char(250)", "", false)]
    [InlineData("mysql", "varchar(250)", " \r\n", false)]
    [InlineData("mysql", "binary(250)", "", true)]
    [InlineData("mysql", "tinyblob", "", true)]
    [InlineData("sqlserver", "nchar(250)", "", false)]
    [InlineData("sqlserver", "varchar(250)", "  ", false)]
    [InlineData("sqlserver", "binary(250)", "", true)]
    public async Task Padded_and_binary_columns_are_wrapped(
        string provider, string column, string padding, bool asBytes)
    {
        var hash = HashTable.Weak("a") + padding;
        using var table = new HashTable(provider, hash: column)
            .Add(("a", asBytes ? Encoding.UTF8.GetBytes(hash) : hash));

        var outcome = await Phc.Cheap.RunAsync("wrap", table.Database, "--apply", "--json");

        Assert.Equal(1, outcome.Expect(0).Number("changed"));
        Assert.Equal(
            (true, "wrapped"), (Application.Verify(table["a"], "a").IsMatch, Application.Inspect(table["a"]).Format));
    }

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task Any_names_will_do(string provider)
    {
        string[] names = ["my.users\"`]; --", "order @key ?", "pass'word $1", "concurrency_stamp"];
        var quoted = names.Select(SqlDialect.All.Single(dialect => dialect.Name == provider).Quote).ToArray();
        using var database = new TestDatabase(provider);
        database.Execute(
            $"CREATE TABLE {quoted[0]} ({quoted[1]} int PRIMARY KEY, {quoted[2]} text, {quoted[3]} char(8))");
        database.Execute($"INSERT INTO {quoted[0]} VALUES (1, '{HashTable.Weak("a")}', 'old')");

        var outcome = await Phc.Cheap.RunAsync(
            "wrap", database, "--apply", "--table", names[0], "--id-column", names[1], "--hash-column", names[2]);

        outcome.Expect(0);
        var (hash, stamp) = HashTable.Query(database, $"SELECT {quoted[2]}, {quoted[3]} FROM {quoted[0]}").Single();
        Assert.Equal("ldap", Application.Inspect(hash).WrappedFormat);
        Assert.Matches("^[0-9a-f]{8}", stamp);
    }

    [Fact]
    public async Task A_schema_or_letter_case_tells_tables_apart_and_a_doubt_is_an_error()
    {
        using var table = new HashTable("postgres").AddWeak(1);
        table.Execute("""
            CREATE SCHEMA auth;
            CREATE TABLE auth."AspNetUsers" (id int PRIMARY KEY, password_hash text, concurrency_stamp uuid);
            INSERT INTO auth."AspNetUsers" SELECT generate_series(1, 2), "PasswordHash" FROM "AspNetUsers";
            CREATE TABLE aspnetusers (LIKE "AspNetUsers")
            """);

        (string Name, int Rows)[] tables =
            [("AspNetUsers", 1), ("aspnetusers", 0), ("auth.aspnetusers", 2), ("\"auth\".\"AspNetUsers\"", 2)];
        foreach (var (name, rows) in tables)
        {
            var outcome = await Phc.Cheap.RunAsync("wrap", table.Database, "--apply", "--json", "--table", name);
            Assert.Equal(rows, outcome.Expect(0).Number("rows"));
        }

        (await Phc.Cheap.RunAsync("audit", table.Database, "--table", "ASPNETUSERS")).ExpectError("Several tables");
    }

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task A_view_is_read_but_never_written(string provider)
    {
        using var table = new HashTable(provider).AddWeak(2);
        table.Execute("""CREATE VIEW v AS SELECT * FROM "AspNetUsers" """);

        Assert.Equal(2, (await Phc.Cheap.RunAsync("audit", table.Database, "--table", "v", "--json")).Number("rows"));
        (await Phc.Cheap.RunAsync("wrap", table.Database, "--table", "v", "--apply")).ExpectError("is a view");
    }

    [Theory]
    [InlineData("--table", "users; DROP TABLE x", "has no table")]
    [InlineData("--hash-column", "pw", "one of Id, PasswordHash, created")]
    [InlineData("--hash-column", "id", "the same column")]
    [InlineData("--hash-column", "created", "cannot hold a hash")]
    [InlineData("--id-column", "created", "text, numbers or GUIDs")]
    public async Task A_wrong_name_is_explained(string option, string name, string expected)
    {
        using var table = new HashTable("postgres", hash: "text, created timestamp");

        (await Phc.Cheap.RunAsync("wrap", table.Database, "--apply", option, name)).ExpectError(expected);
    }
}
