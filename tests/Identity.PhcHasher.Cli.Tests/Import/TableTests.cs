using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Import;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Identity.PhcHasher.Cli.Tests.Import;

/// <summary>What is written, on each database, and what Identity makes of it.</summary>
public sealed class TableTests
{
    private const string TwoUsers = $"""
        id,username,email,password_hash,email_verified,banned
        17,José,Jose@Example.com,{Old.Hash},true,0
        40,banned,banned@example.com,{Old.Hash},false,1
        """;

    public static TheoryData<string> Providers => ["sqlite", "postgres", "mysql"];

    [Theory]
    [MemberData(nameof(Providers))]
    public async Task Text_keys_keep_the_files_ids(string provider)
    {
        using var site = new Site(provider);

        await ImportAndUseAsync(site);

        Assert.Equal("17", site["José"].Id);
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public async Task Integer_keys_keep_the_files_ids_and_count_on_from_them(string provider)
    {
        using var site = new Site<int>(provider);

        await ImportAndUseAsync(site);
        (await site.ImportAsync(Old.Csv("unnumbered"))).Expect(0);
        await site.Manager.CreateAsync(new("later"));

        Assert.Equal([17, 40, 42, 41], site.Users.Select(user => user.Id));
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public async Task Guid_keys_keep_guids_and_replace_other_ids(string provider)
    {
        using var site = new Site<Guid>(provider);
        await site.Manager.CreateAsync(new("earlier"));
        var id = Guid.NewGuid();

        await ImportAndUseAsync(site);
        (await site.ImportAsync($"id,username,hash\n{id},kept,\n")).Expect(0);

        Assert.Equal("kept", (await site.Manager.FindByIdAsync($"{id}")).UserName);
    }

    [Fact]
    public async Task An_id_beyond_the_keys_range_does_not_use_up_its_sequence()
    {
        using var site = new Site<int>("postgres");

        (await site.ImportAsync("id,username\n7.0,ann\n3000000000,bob\n")).Expect(1);
        await site.Manager.CreateAsync(new("later"));

        Assert.Equal([7, 8], site.Users.Select(user => user.Id));
    }

    [Fact]
    public async Task Mapped_ids_outrank_the_guess_that_a_sqlite_key_is_a_guid()
    {
        using var site = new Site();
        await site.Manager.CreateAsync(new("seeded") { Id = $"{Guid.NewGuid()}".ToUpperInvariant() });

        (await site.ImportAsync(TwoUsers, "--map", "id=id")).Expect(0);

        Assert.Equal("17", site["José"].Id);
    }

    [Fact]
    public async Task New_ids_suit_a_guid_key_that_an_empty_sqlite_table_does_not_reveal()
    {
        using var site = new Site<Guid>();

        Assert.Contains("--map id=", (await site.PreviewAsync(TwoUsers)).Error);
        await ImportAndUseAsync(site, "--map", "id=");
    }

    [Fact]
    public async Task Names_are_normalised_as_identity_does_it()
    {
        using var site = new Site();
        string[] names = ["Straße", "ıstanbul", "Jose\u0301", "ǆ", "ſ", "µ", "ÿ", "𐐨", "Ωmega"];

        (await site.ImportAsync(Old.Csv(names))).Expect(0);

        Assert.Equal(names.Order(StringComparer.Ordinal), site.Names);
        Assert.All(
            site.Users, user => Assert.Equal(site.Manager.NormalizeName(user.UserName), user.NormalizedUserName));
        Assert.True(await site.SignsInAsync("JOSÉ", Old.Password));
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public async Task Nobody_is_overwritten_and_clashes_are_reported(string provider)
    {
        using var site = new Site(provider);
        await site.Manager.CreateAsync(new("ann") { Id = "1", Email = "ann@example.com" }, "Her-0wn-password");
        await site.Manager.CreateAsync(new("bob") { Id = "2", Email = "bob@example.com" });
        await site.Manager.CreateAsync(new("cy") { Id = "3", Email = "cy@example.com" });
        var before = site["ann"];
        const string File = $"""
            id,username,email,hash
            11,ANN,ann@example.com,{Old.Hash}
            12,bob,other-bob@example.com,{Old.Hash}
            13,cyrus,CY@example.com,{Old.Hash}
            3,dee,dee@example.com,{Old.Hash}
            15,eve,eve@example.com,{Old.Hash}
            16,Eve,eve2@example.com,{Old.Hash}
            17,fay,EVE@example.com,{Old.Hash}
            15,gus,gus@example.com,{Old.Hash}
            """;

        var preview = (await site.PreviewAsync(File, "--json")).Expect(1);
        Assert.Equal(["ann", "bob", "cy"], site.Names);
        var outcome = (await site.ImportAsync(File, "--json")).Expect(1);

        Assert.All([preview, outcome], each =>
            Assert.Equal((1, 1, 6), (each.Number("imported"), each.Number("existing"), each.Number("refused"))));
        Assert.Equal(["ann", "bob", "cy", "eve"], site.Names);
        Assert.Equivalent(before, site["ann"]);
        Assert.Null(site["bob"].PasswordHash);
        Assert.Equal(
            """
            line,record,user,reason
            3,2,bob,a user with another email in the table has its name
            4,3,cyrus,a user of another name in the table has its email
            5,4,dee,a user of another name in the table has its id: --map id= gives all users new ids
            7,6,Eve,duplicate: the user on line 6 has the same name
            8,7,fay,duplicate: the user on line 6 has the same email
            9,8,gus,duplicate: the user on line 6 has the same id

            """,
            site.Report.ReplaceLineEndings("\n"));
    }

    [Fact]
    public async Task Names_that_only_the_collation_takes_for_equal_are_refused()
    {
        using var site = new Site("mysql");
        var file = Old.Csv("a", "jose", "b", "josé", "c");

        (await site.ImportAsync(file)).Expect(1);
        Assert.Contains("5,4,josé,a unique index", site.Report);
        var again = (await site.PreviewAsync(file)).Expect(1);

        Assert.Equal(["a", "b", "c", "jose"], site.Names);
        Assert.Matches("5 +josé +the database's collation", again.Out);
    }

    [Fact]
    public async Task A_name_outside_the_columns_character_set_costs_only_its_row()
    {
        using var site = new Site("mysql");
        site.Execute("ALTER TABLE AspNetUsers MODIFY NormalizedUserName varchar(256) CHARACTER SET utf8mb3");

        (await site.ImportAsync(Old.Csv("a", "b😀", "c"))).Expect(1);

        Assert.Equal(["a", "c"], site.Names);
    }

    [Theory]
    [InlineData("postgres", "ALTER \"PasswordHash\" TYPE varchar(40)")]
    [InlineData("mysql", "MODIFY PasswordHash varchar(40)")]
    public async Task What_would_not_fit_is_refused_in_the_preview_too(string provider, string narrow)
    {
        using var site = new Site(provider);
        site.Execute($"ALTER TABLE \"AspNetUsers\" {narrow}");
        var file = Old.Csv("fits", new string('x', 257));

        var wrapped = (await site.PreviewAsync(file, "--wrap")).Expect(1);
        (await site.ImportAsync(file)).Expect(1);

        Assert.Contains("in PasswordHash, which holds 40", wrapped.Out);
        Assert.Contains("needs 257 characters in UserName, which holds 256", site.Report);
        Assert.Equal(["fits"], site.Names);
    }

    [Theory]
    [InlineData("sqlite", "TEXT", "INTEGER")]
    [InlineData("postgres", "timestamptz", "boolean")]
    [InlineData("mysql", "datetime(6)", "tinyint(1)")]
    public async Task The_applications_own_required_columns_must_be_mapped(string provider, string date, string flag)
    {
        using var site = new Site(provider);
        string[] columns = ["\"Plan\" varchar(9)", $"\"Joined\" {date}", $"\"IsStaff\" {flag}", "\"Seats\" int"];
        Array.ForEach(columns, column => site.Execute($"ALTER TABLE \"AspNetUsers\" ADD {column} NOT NULL"));
        site.Execute("ALTER TABLE \"AspNetUsers\" ADD \"Rank\" int NOT NULL DEFAULT 1 CHECK (\"Rank\" < 9)");
        const string File = """
            username,hash,is_staff,seats,created,rank
            ann,,true,3,1700000000,1
            bob,,false,many,1700000000,1
            cy,,false,1,1700000000,9
            dee,,false,1,1700000000,2
            """;

        (await site.ImportAsync(File)).ExpectError("--map column.Plan=");
        var outcome = await site.ImportAsync(
            File,
            ["--map", "column.Plan=[|:free]", "--map", "column.joined=[created|date]", "--map", "column.Rank=rank"]);

        outcome.Expect(1);
        Assert.Contains("Seats is not a whole number", site.Report);
        Assert.Contains("4,3,cy,a constraint", site.Report);
        site.Execute("""
            UPDATE "AspNetUsers" SET "PhoneNumber" = 'found'
            WHERE "Plan" = 'free' AND "IsStaff" AND "Seats" = 3 AND "Joined" BETWEEN '2023-11-14' AND '2023-11-16'
            """);
        Assert.Equal([("ann", "found"), ("dee", null)], site.Users.Select(user => (user.UserName, user.PhoneNumber)));
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public async Task A_lockout_of_the_old_system_goes_on(string provider)
    {
        using var site = new Site(provider);
        const string File = $"username,hash,LockoutEnd\nann,{Old.Hash},2999-01-01 02:00:00 +02:00\nbob,{Old.Hash},";

        (await site.ImportAsync(File)).Expect(0);

        Assert.Equal(new DateTimeOffset(2999, 1, 1, 0, 0, 0, default), site["ann"].LockoutEnd);
        Assert.False(await site.SignsInAsync("ann", Old.Password));
        Assert.True(await site.SignsInAsync("bob", Old.Password));
    }

    [Fact]
    public async Task A_failure_between_batches_keeps_them_and_a_second_run_adds_the_rest()
    {
        using var site = new Site();
        var file = Old.Csv(Enumerable.Range(1, 4500).Select(number => $"u{number}").Append("U1"));
        site.Execute("""
            CREATE TRIGGER fail BEFORE INSERT ON AspNetUsers WHEN NEW.UserName = 'u4400'
            BEGIN SELECT abs(-9223372036854775808); END
            """);

        (await site.ImportAsync(file)).ExpectError("4,000 users were imported");
        site.Execute("DROP TRIGGER fail");
        var again = (await site.ImportAsync(file, "--json")).Expect(1);

        Assert.Equal((4000, 500), (again.Number("existing"), again.Number("imported")));
        Assert.Contains("4502,4501,U1,duplicate: the user on line 2", site.Report);
        Assert.Equal(4500, site.Manager.Users.Count());
    }

    [Fact]
    public async Task A_failure_in_a_long_sqlite_transaction_counts_only_what_was_committed()
    {
        using var site = new Site();
        site.Execute("CREATE INDEX fail ON AspNetUsers (abs(iif(UserName = 'u2900', -9223372036854775808, 0)))");

        var outcome = await site.ImportAsync(Old.Csv(Enumerable.Range(1, 3000).Select(number => $"u{number}")));

        outcome.ExpectError("2,000 users were imported");
        Assert.Equal(2000, site.Manager.Users.Count());
    }

    [Fact]
    public async Task A_trigger_that_rolls_back_costs_only_its_row()
    {
        using var site = new Site();
        site.Execute("""
            CREATE TRIGGER refuse BEFORE INSERT ON AspNetUsers WHEN NEW.UserName = 'b'
            BEGIN SELECT RAISE(ROLLBACK, 'no'); END
            """);

        (await site.ImportAsync(Old.Csv("a", "b", "c"))).Expect(1);

        Assert.Equal(["a", "c"], site.Names);
    }

    [Fact]
    public async Task Another_table_needs_identitys_name_columns_in_some_spelling()
    {
        using var site = new Site();
        site.Execute("CREATE TABLE people (id TEXT PRIMARY KEY, password_hash TEXT, user_name TEXT)");
        var file = "username,hash,disabled\nann,,0\nbob,,1";

        (await site.ImportAsync(file, "--table", "people")).ExpectError("no column NormalizedUserName");
        site.Execute("ALTER TABLE people ADD normalized_user_name TEXT");
        var outcome = await site.ImportAsync(file, "--table", "people", "--json");

        Assert.Equal(1, outcome.Expect(1).Number("imported"));
        Assert.Contains("bob,\"it is disabled, and the table has no lockout columns", site.Report);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void Microsofts_parser_reads_the_insert_for_sql_server(bool keepsNumbers, int statements)
    {
        const string OddName = "a]'; DROP TABLE [x";
        var dialect = new SqlServerDialect();
        ColumnFacts[] columns = [new(OddName, "int", ColumnKind.Integer, null, false, true, true)];

        var sql = InsertSql.For(dialect, dialect.Quote(OddName), columns, rows: 3, keepsNumbers ? columns[0] : null);

        var script = (TSqlScript)new TSql160Parser(true).Parse(new StringReader(sql), out var errors);
        Assert.Empty(errors);
        Assert.Equal(statements, script.Batches[0].Statements.Count);
        var insert = ((InsertStatement)script.Batches[0].Statements[^1]).InsertSpecification;
        Assert.Equal(OddName, ((NamedTableReference)insert.Target).SchemaObject.BaseIdentifier.Value);
        Assert.Equal(3, ((ValuesInsertSource)insert.InsertSource).RowValues.Count);
    }

    private static async Task ImportAndUseAsync<TKey>(Site<TKey> site, params string[] args)
        where TKey : IEquatable<TKey>
    {
        (await site.ImportAsync(TwoUsers, args)).Expect(0);
        var again = (await site.ImportAsync(TwoUsers, [.. args, "--json"])).Expect(0);
        Assert.Equal((0, 2), (again.Number("imported"), again.Number("existing")));

        var user = await site.Manager.FindByEmailAsync("jose@example.COM");
        Assert.Equal(
            ("José", Old.Hash, true, true),
            (user.UserName, user.PasswordHash, user.EmailConfirmed, user.LockoutEnabled));
        Assert.Matches("^[A-Z2-7]{32}$", user.SecurityStamp);
        Assert.NotEqual(site["banned"].SecurityStamp, user.SecurityStamp);
        Assert.True(Guid.TryParse(user.ConcurrencyStamp, out _));

        // A failed attempt and an upgrade are both saved by key, which shows that the key has EF Core's form.
        Assert.False(await site.SignsInAsync("josé", "wrong"));
        Assert.Equal(1, site["José"].AccessFailedCount);
        Assert.True(await site.SignsInAsync("josé", Old.Password));
        Assert.StartsWith("$argon2id$", site["José"].PasswordHash);

        // Not even a new password opens a disabled account.
        var manager = site.Manager;
        Assert.True((await manager.AddPasswordAsync(await manager.FindByNameAsync("banned"), "A-new-0ne")).Succeeded);
        Assert.False(await site.SignsInAsync("banned", "A-new-0ne"));
    }
}
