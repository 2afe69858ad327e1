using System.Text;
using System.Text.Json;
using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Auditing;

public sealed class AuditTests
{
    private const string TooCostly = "$2b$31$......................UaUp2CqHXn14N7RprrzoDsNv91ahi36";

    private static readonly Phc Tool = Phc.Cheap.WithKeys("k2", "k1", "k0");
    private static readonly string UnderOldKey = Phc.Cheap.WithKeys("k1").Application().Hash("a");

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task Each_row_gets_one_verdict_and_nothing_is_written(string provider)
    {
        using var table = Mixed(provider);
        var before = table.Read();

        var json = (await Tool.RunAsync("audit", table.Database, "--json")).Expect(0).Json;
        var text = (await Tool.RunAsync("audit", table.Database)).Expect(0);

        Assert.Equal(
            "rows verdicts formats unpeppered keys column problems causes exposedDigests timing otherColumns"
                .Split(' '),
            json.EnumerateObject().Select(property => property.Name));
        AssertJson(
            """
            {"current":1,"weak":3,"wrapped":1,"needs-rotation":1,"empty":2,"over-limit":1,"unreadable":1,"external":0}
            """,
            json.GetProperty("verdicts"));
        AssertJson(
            """{"format":"ldap","wrappedFormat":null,"algorithm":"sha1","cost":null,"rows":3}""",
            json.GetProperty("formats")[0]);
        AssertJson(
            """
            [{"id":"k0","rows":0,"configured":true,"current":false,"safeToRetire":true},
             {"id":"k1","rows":1,"configured":true,"current":false,"safeToRetire":false},
             {"id":"k2","rows":2,"configured":true,"current":true,"safeToRetire":false}]
            """,
            json.GetProperty("keys"));
        Assert.Equal(["costly", "cut"], json.GetProperty("problems").EnumerateArray().Select(Id).Order());
        Assert.Matches(@"\nweak +3 +30\.0% +#{6}\n", text.Out);
        Assert.Matches(@"\nk0 +safe to retire", text.Out);
        Assert.DoesNotContain('\e', text.All);
        Assert.All(
            before.Where(row => row.Value?.Length > 0), row => Assert.DoesNotContain(row.Value[^12..], text.All));
        Assert.Equal(before, table.Read());
    }

    [Theory]
    [InlineData("62.5", 0)]
    [InlineData("62.4", 1)]
    public async Task The_threshold_counts_weak_and_problem_rows_among_those_with_a_password(
        string percent, int exitCode)
    {
        using var table = Mixed("sqlite");

        (await Tool.RunAsync("audit", table.Database, "--fail-above", percent)).Expect(exitCode);
    }

    [Fact]
    public async Task A_key_named_with_underscores_is_not_safe_to_retire_while_rows_have_its_id()
    {
        var old = Phc.Cheap.WithKeys("k-1");
        using var table = new HashTable("sqlite").Add(("a", old.Application().Hash("password")));
        var tool = Phc.Cheap.WithKeys("k2").With("Pepper:Keys:k_1", old.Environment.Values.Single(v => v.Length == 44));

        var keys = (await tool.RunAsync("audit", table.Database, "--json")).Expect(0).Json.GetProperty("keys");

        Assert.All(keys.EnumerateArray(), key => Assert.Equal(
            (true, false), (key.GetProperty("configured").GetBoolean(), key.GetProperty("safeToRetire").GetBoolean())));
    }

    [Fact]
    public async Task An_empty_table_passes_and_its_current_key_is_not_to_be_retired()
    {
        using var table = new HashTable("sqlite");

        var outcome = await Tool.RunAsync("audit", table.Database, "--fail-above", "0");

        Assert.Matches(@"\nk2 +current +0 +0\.0%", outcome.Expect(0).Out);
    }

    [Theory]
    [InlineData("space")]
    [InlineData("cut")]
    [InlineData("long")]
    [InlineData("view")]
    [InlineData("base64")]
    [InlineData("quoted")]
    [InlineData("doubled")]
    [InlineData("upper")]
    public async Task A_key_is_not_safe_to_retire_while_a_row_could_hide_it(string how)
    {
        using var table = new HashTable("sqlite").Add(("a", how switch
        {
            "space" => " " + UnderOldKey,
            "cut" => UnderOldKey[..^9],
            "long" => UnderOldKey + new string('A', 5000),
            "base64" => Convert.ToBase64String(Encoding.ASCII.GetBytes(UnderOldKey)),
            "quoted" => $"b'{UnderOldKey}'",
            "doubled" => UnderOldKey.Replace("$", "$$"),
            "upper" => UnderOldKey.ToUpperInvariant(),
            _ => UnderOldKey,
        }));
        table.Execute("CREATE VIEW active AS SELECT * FROM AspNetUsers WHERE Id <> 'a'");

        var outcome = await Tool.RunAsync("audit", table.Database, "--table", how == "view" ? "active" : "AspNetUsers");

        Assert.Matches(@"\nk1 +(keep it|still needed)", outcome.Expect(0).Out);
    }

    [Fact]
    public async Task Row_level_security_keeps_every_key()
    {
        using var table = new HashTable("postgres").Add(("a", UnderOldKey));
        table.Execute("""ALTER TABLE "AspNetUsers" ENABLE ROW LEVEL SECURITY""");

        var outcome = await Tool.RunAsync(
            "audit", "--provider", "postgres",
            "--connection", $"{table.Database.ConnectionString};Options=-c role=pg_read_all_data");

        Assert.Matches(@"(?s)^0 rows.*\nk1 +keep it", outcome.Expect(0).Out);
        Assert.Contains("row-level security", outcome.Error);
    }

    [Theory]
    [InlineData("postgres", 0, true)]
    [InlineData("postgres", -1, false)]
    [InlineData("mysql", 0, true)]
    [InlineData("mysql", -1, false)]
    [InlineData("sqlserver", 0, true)]
    [InlineData("sqlserver", -1, false)]
    public async Task The_column_is_wide_enough_if_wrap_would_fit(string provider, int slack, bool fits)
    {
        var length = Tool.Application().Wrap(HashTable.Weak("u0")).Hash.Length;
        using var table = new HashTable(provider, hash: $"varchar({length + slack})").AddWeak(1);

        var column = (await Tool.RunAsync("audit", table.Database, "--json")).Json.GetProperty("column");

        var newLength = Tool.Application().Hash("a").Length;
        AssertJson(
            JsonSerializer.Serialize(
                new { width = length + slack, newHashLength = newLength, upgradeLength = length, wideEnough = fits }),
            column);
        (await Tool.RunAsync("wrap", table.Database, "--apply")).Expect(fits ? 0 : 1);
    }

    [Theory]
    [InlineData("Argon2id")]
    [InlineData("Scrypt")]
    [InlineData("Bcrypt")]
    [InlineData("Pbkdf2Sha512")]
    [InlineData("IdentityV3")]
    public async Task The_length_of_a_new_hash_is_that_of_a_real_one(string algorithm)
    {
        using var table = new HashTable("sqlite");
        var tool = Phc.Cheap.With("Algorithm", algorithm).With("AllowedFormats", "phpass")
            .With("Scrypt:LogN", "2").With("Bcrypt:Cost", "4").With("Pbkdf2:Iterations", "5");

        var column = (await tool.RunAsync("audit", table.Database, "--json")).Expect(0).Json.GetProperty("column");

        Assert.Equal(tool.Application().Hash("a").Length, column.GetProperty("newHashLength").GetInt32());
    }

    [Fact]
    public async Task A_template_gives_a_line_for_each_row_and_no_summary()
    {
        using var table = new HashTable("sqlite").Add(("a", UnderOldKey), ("b", HashTable.Weak("b")), ("c", null));

        var outcome = await Tool.RunAsync(
            "audit", table.Database, "--format", @"[id]\t[format|:-] [verdict|upper] [algorithm] [cost] [key][cause]");

        Assert.Equal(
            "a\targon2 NEEDS-ROTATION argon2id v=19,m=16,t=1,p=1 k1\n"
                + "b\tldap WEAK sha1  \nc\t- EMPTY   no password is set\n",
            outcome.Expect(0).Out);
    }

    [Theory]
    [InlineData("audit")]
    [InlineData("audit --json")]
    [InlineData("audit --format [id]")]
    [InlineData("wrap")]
    public async Task An_id_stays_text(string line)
    {
        using var table = new HashTable("sqlite").Add(("[red]\e[2J\n\u202E\u009B[/]", "junk"));

        var outcome = await Tool.RunAsync([.. line.Split(' '), .. Phc.Target(table.Database)]);

        Assert.Matches(@"\[red\]\\u001B\[2J\\(n|u000A)\\u202E\\u009B\[/\]", outcome.Out);
    }

    [Fact]
    public async Task The_report_stays_short_however_varied_the_rows()
    {
        using var table = new HashTable("sqlite").Add(Enumerable.Range(1, 3000).Select(i => (
            (object)i, (object)(i % 2 == 0 ? "junk" : $"$pbkdf2-sha256$i={i}$c2FsdHNhbHQ${new string('A', 43)}"))));

        var json = (await Tool.RunAsync("audit", table.Database, "--json")).Json;

        Assert.Equal(100, json.GetProperty("problems").GetArrayLength());
        Assert.Equal(1001, json.GetProperty("formats").GetArrayLength());
        Assert.Equal(
            3000, json.GetProperty("formats").EnumerateArray().Sum(group => group.GetProperty("rows").GetInt32()));
        Assert.Contains("1,400 more", (await Tool.RunAsync("audit", table.Database)).Out);
    }

    private static string Id(JsonElement row) => row.GetProperty("id").GetString();

    private static void AssertJson(string expected, JsonElement actual) =>
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(expected), actual), actual.GetRawText());

    private static HashTable Mixed(string provider) => new HashTable(provider).AddWeak(3).Add(
        ("current", Tool.Application().Hash("a")),
        ("wrapped", Tool.Application().Wrap(HashTable.Weak("a")).Hash),
        ("old key", UnderOldKey),
        ("null", null),
        ("blank", ""),
        ("costly", TooCostly),
        ("cut", TooCostly[..50]));
}
