using System.Text.Json;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Tests.Harness;
using MySqlConnector;

namespace Identity.PhcHasher.Cli.Tests.Auditing;

/// <summary>The user table is empty, so only another column can keep the old key k1.</summary>
public sealed class OtherColumnTests
{
    private static readonly Phc Tool = Phc.Cheap.WithKeys("k2", "k1", "k0");
    private static readonly PasswordHashService Earlier = Phc.Cheap.WithKeys("k1").Application();
    private static readonly string UnderOldKey = Earlier.Hash("a");

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task A_key_that_a_history_needs_is_not_safe_until_that_is_rotated(string provider)
    {
        using var table = new HashTable(provider);
        AddHistory(table, UnderOldKey, Earlier.Wrap(HashTable.Weak("a")).Hash, "a token");

        var text = (await Tool.RunAsync("audit", table.Database)).Expect(0);

        Assert.Matches(@"\nk1 +still needed by history\.password_hash", text.Out);
        Assert.Matches(@"\nhistory\.password_hash +2 +k1\n", text.Out);
        Assert.Contains("--table history --id-column id --hash-column password_hash", text.Out);
        Assert.Matches("Searched .* 'pass', 'pwd' or 'hash' .*: 1 found", text.Out);
        Assert.DoesNotContain(UnderOldKey[^12..], text.All);
        Assert.DoesNotContain(table.Database.ConnectionString, text.All);
        Assert.Equal(["k0"], await SafeKeysAsync(table));
        await Tool.RunAsync("rotate", table.Database, "--table", "history", "--apply");
        Assert.Equal(["k0", "k1"], await SafeKeysAsync(table));
    }

    [Theory]
    [InlineData("sqlite", "OldPwd", "", "'#'")]
    [InlineData("sqlite", "PASSWORD", "blob", "CAST('#' AS blob)")]
    [InlineData("sqlite", "Passwords", "text", """'["x","#"]'""")]
    [InlineData("sqlite", "Hash", "text", "upper(' #')")]
    [InlineData("postgres", "Hash", "bytea", "'#'")]
    [InlineData("postgres", "Hash", "char(200)", "'#'")]
    [InlineData("postgres", "Passwords", "text[]", "ARRAY['#']")]
    [InlineData("postgres", "Passwords", "jsonb", """'["#"]'""")]
    [InlineData("mysql", "Hash", "varbinary(200)", "'#'")]
    [InlineData("mysql", "Hash", "text CHARACTER SET utf16", "'#'")]
    [InlineData("mysql", "Passwords", "json", """'["#"]'""")]
    [InlineData("sqlserver", "Hash", "ntext", "'#'")]
    public async Task Another_column_of_the_same_table_counts_whatever_its_type(
        string provider, string name, string type, string value)
    {
        using var table = new HashTable(provider, hash: $"text, \"{name}\" {type}");
        table.Execute("""INSERT INTO "AspNetUsers" ("Id") VALUES ('a')""");
        var column = SqlDialect.Find(provider).Quote(name);
        var users = SqlDialect.Find(provider).Quote("AspNetUsers");
        table.Database.Execute($"UPDATE {users} SET {column} = {value.Replace("#", UnderOldKey)}");

        Assert.Equal(["k0"], await SafeKeysAsync(table));
    }

    [Theory]
    [InlineData("Argon2id", 1)]
    [InlineData("Argon2i", 1)]
    [InlineData("Argon2d", 1)]
    [InlineData("Scrypt", 1)]
    [InlineData("Bcrypt", 1)]
    [InlineData("Pbkdf2Sha256", 1)]
    [InlineData("Pbkdf2Sha512", 1)]
    [InlineData("IdentityV3", 0)]
    public async Task A_column_is_reported_if_it_holds_what_only_this_package_writes(string algorithm, int columns)
    {
        var application = Phc.Cheap.With("Algorithm", algorithm)
            .With("Scrypt:LogN", "2").With("Bcrypt:Cost", "4").With("Pbkdf2:Iterations", "5").Application();
        using var table = new HashTable("sqlite");
        AddHistory(table, application.Hash("a"), "$1 or $2 or $3", HashTable.Weak("a"));

        var found = (await SearchAsync(table)).GetProperty("columns").EnumerateArray();

        Assert.Equal(Enumerable.Repeat(1, columns), found.Select(column => column.GetProperty("rows").GetInt32()));
    }

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task Views_and_columns_that_cannot_hold_a_hash_are_not_searched(string provider)
    {
        using var table = new HashTable(provider, hash: "text, password_attempts int");
        table.Execute("""CREATE VIEW everybody AS SELECT * FROM "AspNetUsers" """);

        Assert.Equal(0, (await SearchAsync(table)).GetProperty("searched").GetInt32());
        Assert.Equal(["k0", "k1"], await SafeKeysAsync(table));
    }

    [Fact]
    public async Task A_broken_view_or_an_unknown_module_does_not_stop_the_search()
    {
        using var table = new HashTable("sqlite");
        table.Execute("""
            CREATE VIEW broken AS SELECT password FROM gone;
            PRAGMA writable_schema = ON;
            INSERT INTO sqlite_master VALUES ('table', 'v', 'v', 0, 'CREATE VIRTUAL TABLE v USING unknown(hash)')
            """);

        Assert.Equal(["k0", "k1"], await SafeKeysAsync(table));
    }

    [Fact]
    public async Task Other_schemas_are_searched_and_a_partition_counts_once()
    {
        using var table = new HashTable("postgres");
        table.Execute($"""
            CREATE SCHEMA auth;
            CREATE TABLE auth.history (id int, md5_hash char(32), password text) PARTITION BY RANGE (id);
            CREATE TABLE auth.part PARTITION OF auth.history DEFAULT;
            INSERT INTO auth.history VALUES (1, '', '{UnderOldKey}')
            """);

        var search = await SearchAsync(table);

        Assert.Equal(1, search.GetProperty("searched").GetInt32());
        Assert.Equal("auth.history", search.GetProperty("columns")[0].GetProperty("table").GetString());
    }

    [Theory]
    [InlineData("", "permission denied")]
    [InlineData("GRANT SELECT ON history TO PUBLIC; ALTER TABLE history ENABLE ROW LEVEL SECURITY", "row-level")]
    public async Task A_column_that_cannot_be_read_whole_keeps_every_key(string sql, string cause)
    {
        using var table = new HashTable("postgres");
        AddHistory(table, "nothing");
        table.Execute($"""GRANT SELECT ON "AspNetUsers" TO PUBLIC; {sql}""");

        // A built-in role that may read no table.
        var outcome = await Tool.RunAsync(
            "audit", "--provider", "postgres",
            "--connection", $"{table.Database.ConnectionString};Options=-c role=pg_read_all_stats");

        Assert.Matches(@"\nk0 +keep it: history\.password_hash could not be read", outcome.Expect(0).Out);
        Assert.Contains(cause, outcome.Out);
    }

    [Theory]
    [InlineData("AspNetUsers", "keep it: some tables may be hidden")]
    [InlineData("*", "still needed")]
    public async Task A_catalog_that_hides_tables_from_the_account_keeps_every_key(string granted, string status)
    {
        using var table = new HashTable("mysql");
        AddHistory(table, UnderOldKey);
        var account = new MySqlConnectionStringBuilder(table.Database.ConnectionString)
        {
            UserID = $"phc_{Guid.NewGuid():N}"[..30],
            Password = $"{Guid.NewGuid()}",
        };
        var host = HashTable.Query(table.Database, "SELECT 1, SUBSTRING_INDEX(USER(), '@', -1)").Single().Value;
        var user = $"'{account.UserID}'@'{host}'";
        table.Execute($"CREATE USER {user} IDENTIFIED BY '{account.Password}'");
        try
        {
            table.Execute($"GRANT SELECT ON {account.Database}.{granted} TO {user}");

            var outcome = await Tool.RunAsync("audit", "--provider", "mysql", "--connection", account.ConnectionString);

            Assert.Matches($@"\nk1 +{status}", outcome.Expect(0).Out);
        }
        finally
        {
            table.Execute($"DROP USER {user}");
        }
    }

    [Fact]
    public async Task A_read_that_times_out_keeps_every_key()
    {
        using var table = new HashTable("postgres");
        AddHistory(table, "nothing");
        using var other = table.Database.Open();
        using var command = other.CreateCommand();
        command.CommandText = "BEGIN; LOCK TABLE history";
        command.ExecuteNonQuery();

        var outcome = await Tool.RunAsync(
            "audit", "--provider", "postgres", "--connection", $"{table.Database.ConnectionString};Command Timeout=3");

        Assert.Matches(@"\nk0 +keep it", outcome.Expect(0).Out);
    }

    [Fact]
    public async Task A_key_that_only_another_column_names_is_shown_as_missing()
    {
        using var table = new HashTable("sqlite");
        AddHistory(table, UnderOldKey);

        var outcome = await Phc.Cheap.WithKeys("k2").RunAsync("audit", table.Database);

        Assert.Matches(@"\nk1 +missing from the configuration", outcome.Expect(0).Out);
    }

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task The_printed_command_runs_in_a_shell_with_odd_names_and_no_unique_key(string provider)
    {
        string[] names = ["it's \"`]; $(exit 9)", "when", "user id", "pass'word $1"];
        var quoted = Array.ConvertAll(names, SqlDialect.Find(provider).Quote);
        using var table = new HashTable(provider);
        table.Database.Execute($"CREATE TABLE {quoted[0]} ({quoted[1]} date, {quoted[2]} int, {quoted[3]} text)");
        table.Database.Execute(
            $"INSERT INTO {quoted[0]} VALUES (NULL, 1, '{UnderOldKey}'), (NULL, 1, '{Earlier.Hash("b")}')");
        var command = Regex.Match((await Tool.RunAsync("audit", table.Database)).Out, "phc rotate --.*").Value;

        using var shell = Child.Start(
            Tool.WithVariable("PATH", Child.PathWithTool)
                .WithVariable("PHC_CONNECTION", table.Database.ConnectionString),
            ["bash", "-c", $"{command} --apply --json"]);

        Assert.Equal(2, (await shell.EndAsync()).Expect(0).Number("changed"));
        Assert.Equal(["k0", "k1"], await SafeKeysAsync(table));
    }

    [Fact]
    public async Task A_table_that_the_tool_cannot_change_gets_no_command_and_its_name_stays_text()
    {
        using var table = new HashTable("sqlite");
        table.Execute($"CREATE TABLE \"[red]\e[2J\" AS SELECT '{UnderOldKey}' AS hash");

        var outcome = (await Tool.RunAsync("audit", table.Database)).Expect(0);

        Assert.Contains(@"[red]\u001B[2J.hash: the tool cannot change", outcome.Out);
        Assert.DoesNotContain('\e', outcome.All);
    }

    private static void AddHistory(HashTable table, params string[] values)
    {
        var rows = string.Join(", ", values.Select((value, id) => $"('u', {id}, '{value}')"));
        table.Execute("CREATE TABLE history (user_id varchar(9), id int PRIMARY KEY, password_hash varchar(400))");
        table.Execute($"INSERT INTO history VALUES {rows}");
    }

    private static async Task<JsonElement> AuditAsync(HashTable table) =>
        (await Tool.RunAsync("audit", table.Database, "--json")).Expect(0).Json;

    private static async Task<JsonElement> SearchAsync(HashTable table) =>
        (await AuditAsync(table)).GetProperty("otherColumns");

    private static async Task<IEnumerable<string>> SafeKeysAsync(HashTable table) =>
        (await AuditAsync(table)).GetProperty("keys").EnumerateArray()
            .Where(key => key.GetProperty("safeToRetire").GetBoolean())
            .Select(key => key.GetProperty("id").GetString());
}
