using System.Data;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Cli.Auditing;
using Identity.PhcHasher.Cli.Checking;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Import;
using Identity.PhcHasher.Cli.Journaling;
using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.Cli.Undoing;
using Identity.PhcHasher.Cli.Upgrading;
using Identity.PhcHasher.TestSupport;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.Data.SqlClient;
using Microsoft.EntityFrameworkCore;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Identity.PhcHasher.Cli.Tests.Databases;

/// <summary>
/// Most of these need no server: Microsoft's parser reads the statements, the driver builds them, and EF Core's
/// provider gives something to compare them with.
/// </summary>
public sealed class SqlServerTests
{
    private const string OddName = "a]; DROP TABLE [x";

    private static readonly SqlServerDialect Dialect = new();

    [Theory]
    [InlineData("nvarchar")]
    [InlineData("varbinary")]
    public async Task Every_statement_is_valid_and_keeps_odd_names_whole(string hashType)
    {
        await using var database = Unopened();
        var sql = Statements(hashType);
        var list = ValueList.Of(Dialect, sql.Key, ["a", "b"]).Single().Condition;
        var relation = new Relation("dbo", OddName, [(OddName, OddName), ("x", "Hash")]);
        (string Text, string Parameters)[] onTheTable =
        [
            (sql.Count, ""), (sql.All, ""), (sql.WithoutKey, ""), (sql.Where(list), "@v0 @v1"),
            (sql.PageEnd(true, 9), ""), (sql.PageEnd(false, 9), "@after"),
            (sql.Page(true, true), ""), (sql.Page(true, false), "@end"), (sql.Page(false, false), "@after @end"),
            (sql.Swap(null), "@new @key @old"), (sql.Swap(sql.Table.Facts.Columns[2]), "@new @key @old @stamp"),
            (sql.Stamps(sql.Table.Facts.Columns[2], list), "@v0 @v1"),
            (new RowFingerprints(database, sql.Table).Sql(list, locks: true), "@v0 @v1"),
            (relation.Sql(Dialect, sql.Table, list, locks: true), "@v0 @v1"),
            (new PepperCheck(database, sql.Table, null).Sql, "@key"),
            (OtherColumnScan.Sql(Dialect, new(OddName, sql.Table.Facts, sql.Table.Hash)), ""),
            (NormalizedNameCheck.Sql(Dialect, sql.Table.Facts, sql.Key), ""),
            (new UserRemover(database, sql.Table, []).DeleteSql(list), "@v0 @v1"),
        ];

        Assert.All(onTheTable, statement =>
        {
            var parameters = statement.Parameters.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var target = Assert.Single(TSql.Check(statement.Text, parameters)) switch
            {
                UpdateStatement update => update.UpdateSpecification.Target,
                DeleteStatement delete => delete.DeleteSpecification.Target,
                var other => ((QuerySpecification)((SelectStatement)other).QueryExpression)
                    .FromClause.TableReferences[0],
            };
            Assert.Equal(OddName, ((NamedTableReference)target).SchemaObject.BaseIdentifier.Value);
        });
        Assert.All(
            [
                Dialect.TablesSql, Dialect.DatabaseNameSql, Dialect.MaskedColumnsSql, HashColumnSearch.Sql(Dialect),
                SqlServerDialect.SeesAllTablesSql,
            ],
            text => Assert.IsType<SelectStatement>(Assert.Single(TSql.Check(text))));
        Assert.All(
            [Dialect.ColumnsSql, Dialect.ForeignKeysSql],
            text => Assert.IsType<SelectStatement>(Assert.Single(TSql.Check(text, "@schema", "@name"))));
        Assert.All(TSql.Check(Dialect.SessionSql), statement => Assert.IsType<PredicateSetStatement>(statement));
        Assert.IsType<BeginTransactionStatement>(Assert.Single(TSql.Check(Dialect.BeginReadingSql)));
    }

    [Fact]
    public void The_check_finds_an_ambiguous_order_which_the_parser_does_not() => Assert.Contains(
        "Error 209",
        Assert.ThrowsAny<Exception>(() => TSql.Check("SELECT [Id], [Id], [Hash] FROM [T] ORDER BY [Id]")).Message);

    [Fact]
    public void Pages_are_selected_as_EF_Core_selects_them()
    {
        using var context = new IdentityDbContext<IdentityUser<int>, IdentityRole<int>, int>(
            new DbContextOptionsBuilder().UseSqlServer().Options);
        ColumnFacts[] columns = [Column("Id", "int"), Column("PasswordHash", "nvarchar")];
        var table = new TableFacts("AspNetUsers", "[AspNetUsers]", IsView: false, columns);
        var sql = new RowSql(Dialect, new(table, columns[0], columns[1]), columns[0]);
        var (after, end) = (1, 2);

        var page = context.Users.Where(user => user.Id > after && user.Id <= end).OrderBy(user => user.Id);
        var pageEnd = context.Users.Where(user => user.Id > after).OrderBy(user => user.Id).Skip(8).Take(1);

        Assert.Equal(Shape(page.ToQueryString()), Shape(sql.Page(false, false)));
        Assert.Equal(Shape(pageEnd.ToQueryString()), Shape(sql.PageEnd(false, 9)));

        // From FROM on, without the table's alias and the numbers of rows.
        static string Shape(string query) => Regex.Replace(
            query[query.IndexOf("FROM", StringComparison.Ordinal)..].ReplaceLineEndings(" ").Trim(),
            @" AS \S+|(\[a\]|u)\.|\S+ (?=ROWS)",
            "");
    }

    [Fact]
    public async Task A_swap_compares_bytes_and_binds_each_value_as_its_columns_type()
    {
        await using var database = Unopened();
        var change = new RowChange(new("a-1", "a-1", "old"), RowOutcome.Changed, "new");

        using var batch = new RowWriter(database, Statements("nvarchar")).CreateBatch([change]);

        var command = Assert.Single(batch.BatchCommands);
        Assert.Contains("CAST(CAST([Hash] AS nvarchar(max)) AS varbinary(max)) = CAST(CAST(@old", command.CommandText);
        Assert.Contains("= CAST(@key COLLATE Greek_CI_AS AS varchar(8000))", command.CommandText);
        Assert.Equal(
            [
                ("@new", SqlDbType.NVarChar), ("@key", SqlDbType.VarChar), ("@old", SqlDbType.NVarChar),
                ("@stamp", SqlDbType.UniqueIdentifier),
            ],
            command.Parameters.Cast<SqlParameter>()
                .Select(parameter => (parameter.ParameterName, parameter.SqlDbType)));
    }

    [Fact]
    public void Only_the_server_converts_text_to_a_columns_code_page() => Assert.Equal(
        SqlDbType.NVarChar, ((SqlParameter)Dialect.Parameter("@key", "Ω", Statements("nvarchar").Key)).SqlDbType);

    [Theory]
    [InlineData("datetimeoffset", SqlDbType.DateTimeOffset)]
    [InlineData("uniqueidentifier", SqlDbType.UniqueIdentifier)]
    [InlineData("int", SqlDbType.Int)]
    [InlineData("bit", SqlDbType.Bit)]
    [InlineData("xml", SqlDbType.Xml)]
    [InlineData("image", SqlDbType.VarBinary)]
    [InlineData("varchar", SqlDbType.VarChar)]
    [InlineData("nchar", SqlDbType.NVarChar)]
    public void A_null_has_its_columns_type(string type, SqlDbType expected) =>
        Assert.Equal(expected, ((SqlParameter)Dialect.Parameter("@p", null, Column("c", type))).SqlDbType);

    [Fact]
    public void A_masked_column_that_is_read_stops_a_table_and_is_a_warning_for_a_view_or_query()
    {
        List<MaskedColumns.Column> masked = [new("dbo", "Users", "Banned"), new("dbo", "Cards", "Number")];
        var table = new TableFacts("Users", "[dbo].[Users]", IsView: false, []) { Schema = "dbo" };

        var error = Assert.Throws<ToolException>(() => MaskedColumns.Judge(masked, table, _ => true));

        Assert.Contains("for Users.Banned.", error.Message);
        Assert.Null(MaskedColumns.Judge(masked, table, column => column != "Banned"));
        Assert.All(
            [table with { IsView = true }, null],
            other => Assert.Contains("Users.Banned, Cards.Number", MaskedColumns.Judge(masked, other, _ => true)));
    }

    [Fact]
    public void A_masked_column_of_a_source_is_a_flaw_in_a_table_a_view_and_a_query()
    {
        List<MaskedColumns.Column> masked = [new("dbo", "Users", "Banned"), new("dbo", "Cards", "Number")];
        var table = new TableFacts("Users", "[dbo].[Users]", IsView: false, []) { Schema = "dbo" };

        Assert.Equal(["banned"], Flawed(table));
        Assert.Equal(["banned", "Number"], Flawed(table with { IsView = true }));
        Assert.Equal(["banned", "Number"], Flawed(null));

        IEnumerable<string> Flawed(TableFacts from) =>
            OldDatabaseOptions.FlawsOf(["Login", "banned", "Number"], masked, from).Select(flaw => flaw.Column);
    }

    [Fact]
    public async Task An_ordinary_login_is_told_of_masks_and_of_policies_that_it_cannot_see()
    {
        using var server = new TestDatabase("sqlserver");
        server.Execute("""
            CREATE TABLE dbo.Users (Id int PRIMARY KEY, Banned bit MASKED WITH (FUNCTION = 'default()'));
            CREATE USER reader WITHOUT LOGIN;
            GRANT SELECT ON dbo.Users TO reader
            """);
        await using var database = new Database(Dialect, server.Open(), default);
        var table = await Catalog.DescribeAsync(database, "Users");
        Assert.False(table.HasRowSecurity);
        Assert.Null(await MaskedColumns.CheckAsync(database, table, _ => true));

        await database.ScalarAsync("EXECUTE AS USER = 'reader'");

        Assert.True((await Catalog.DescribeAsync(database, "Users")).HasRowSecurity);
        Assert.All(await Catalog.ListTablesAsync(database), entry => Assert.Null(entry.HasRowSecurity));
        await Assert.ThrowsAsync<ToolException>(() => MaskedColumns.CheckAsync(database, table, _ => true));
        Assert.Contains("VIEW DEFINITION", await Dialect.WhyTablesMayBeHiddenAsync(database, "dbo"));
        await database.ScalarAsync("REVERT");
    }

    [Theory]
    [InlineData(1252, "Zoë €", true)]
    [InlineData(1252, "Łukasz", false)]
    [InlineData(1252, "李", false)]
    [InlineData(1250, "Łukasz", true)]
    [InlineData(936, "李", true)]
    [InlineData(65001, "李 😀", true)]
    public void Text_outside_a_code_page_is_not_stored(int number, string text, bool canHold)
    {
        using var catalog = new DataTable();
        object[] row = ["Name", "varchar", 100, true, 0, 0, "", number, "Some_CI_AS"];
        catalog.Columns.AddRange([.. row.Select(value => new DataColumn(null, value.GetType()))]);
        catalog.Rows.Add(row);
        using var reader = catalog.CreateDataReader();
        reader.Read();

        var column = Catalog.ReadColumn(reader, Dialect);

        Assert.Equal(canHold, column.CanHold(text));
        Assert.Equal(canHold, RowChange.WhyNotStorable(text, text.Length, column) is null);
    }

    [Fact]
    public async Task A_server_fills_period_columns_and_names_a_code_page()
    {
        using var server = new TestDatabase("sqlserver");
        server.Execute("""
            CREATE TABLE dbo.Users (
                Id int PRIMARY KEY, Name varchar(50) COLLATE Greek_CI_AS, Wide nvarchar(50),
                Since datetime2 GENERATED ALWAYS AS ROW START HIDDEN NOT NULL,
                Until datetime2 GENERATED ALWAYS AS ROW END HIDDEN NOT NULL, PERIOD FOR SYSTEM_TIME (Since, Until))
            WITH (SYSTEM_VERSIONING = ON)
            """);
        await using var database = new Database(Dialect, server.Open(), default);

        var table = await Catalog.DescribeAsync(database, "Users");

        Assert.True(table.KeepsHistory);
        Assert.Equal([false, false, false, true, true], table.Columns.Select(column => column.HasDefault));
        Assert.Equal([null, new(1253, "Greek_CI_AS"), null, null, null], table.Columns.Select(c => c.CodePage));
    }

    [Fact]
    public async Task Rows_that_a_trigger_writes_are_not_taken_for_changed_users()
    {
        using var table = new HashTable("sqlserver").AddWeak(2);
        table.Execute("CREATE TABLE Log (Id int)");
        table.Execute("CREATE TRIGGER t ON AspNetUsers INSTEAD OF UPDATE AS INSERT INTO Log VALUES (1)");

        var outcome = await Phc.Cheap.RunAsync("wrap", table.Database, "--apply", "--json");

        Assert.Equal((0, 2), (outcome.Expect(1).Number("changed"), outcome.Number("refused")));
    }

    private static Database Unopened() => new(Dialect, Dialect.CreateConnection("", readOnly: false), default);

    private static RowSql Statements(string hashType)
    {
        ColumnFacts[] columns =
        [
            Column(OddName, "varchar") with { CodePage = new(1253, "Greek_CI_AS") },
            Column("Hash", hashType),
            Column("ConcurrencyStamp", "uniqueidentifier"),
            Column("LockoutEnd", "datetimeoffset"),
        ];
        var table = new TableFacts(OddName, $"[dbo].{Dialect.Quote(OddName)}", IsView: false, columns);
        return new(Dialect, new(table, columns[0], columns[1]), columns[0]);
    }

    private static ColumnFacts Column(string name, string type) =>
        new(name, type, Dialect.KindOf(type), null, IsNullable: true, HasDefault: false, IsUnique: true);
}
