using System.Data;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Upgrading;
using Microsoft.Data.SqlClient;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Identity.PhcHasher.Cli.Tests.Databases;

/// <summary>No server runs these statements: Microsoft's parser reads them, and the driver builds them.</summary>
public sealed class SqlServerTests
{
    private const string OddName = "a]; DROP TABLE [x";

    private static readonly SqlServerDialect Dialect = new();

    [Theory]
    [InlineData("nvarchar")]
    [InlineData("varbinary")]
    public void Every_statement_parses_as_one_and_keeps_odd_names_whole(string hashType)
    {
        var sql = Statements(hashType);
        string[] onTheTable =
        [
            sql.Count, sql.All, sql.WithoutKey, sql.PageEnd(true, 9), sql.PageEnd(false, 9),
            sql.Page(true, true), sql.Page(false, false), sql.Swap(null), sql.Swap(sql.Table.Facts.Columns[2]),
        ];

        Assert.All(onTheTable, text =>
        {
            var target = Assert.Single(Parse(text)) switch
            {
                UpdateStatement update => update.UpdateSpecification.Target,
                var other => ((QuerySpecification)((SelectStatement)other).QueryExpression)
                    .FromClause.TableReferences[0],
            };
            Assert.Equal(OddName, ((NamedTableReference)target).SchemaObject.BaseIdentifier.Value);
        });
        Assert.All(
            [Dialect.TablesSql, Dialect.ColumnsSql],
            text => Assert.IsType<SelectStatement>(Assert.Single(Parse(text))));
        Assert.All(Parse(Dialect.SessionSql), statement => Assert.IsType<PredicateSetStatement>(statement));
    }

    [Fact]
    public async Task A_swap_compares_bytes_and_binds_each_value_as_its_columns_type()
    {
        await using var database = new Database(Dialect, Dialect.CreateConnection("", readOnly: false), default);
        var change = new RowChange(new("a-1", "a-1", "old"), RowOutcome.Changed, "new");

        using var batch = new RowWriter(database, Statements("nvarchar")).CreateBatch([change]);

        var command = Assert.Single(batch.BatchCommands);
        Assert.Contains("CAST(CAST([Hash] AS nvarchar(max)) AS varbinary(max)) = CAST(CAST(@old", command.CommandText);
        Assert.Equal(
            [
                ("@new", SqlDbType.NVarChar), ("@key", SqlDbType.VarChar), ("@old", SqlDbType.NVarChar),
                ("@stamp", SqlDbType.UniqueIdentifier),
            ],
            command.Parameters.Cast<SqlParameter>()
                .Select(parameter => (parameter.ParameterName, parameter.SqlDbType)));
    }

    private static RowSql Statements(string hashType)
    {
        ColumnFacts[] columns =
            [Column(OddName, "varchar"), Column("Hash", hashType), Column("ConcurrencyStamp", "uniqueidentifier")];
        var table = new TableFacts(OddName, $"[dbo].{Dialect.Quote(OddName)}", IsView: false, columns);
        return new(Dialect, new(table, columns[0], columns[1]), columns[0]);
    }

    private static ColumnFacts Column(string name, string type) =>
        new(name, type, Dialect.KindOf(type), null, IsNullable: true, HasDefault: false, IsUnique: true);

    private static IList<TSqlStatement> Parse(string sql)
    {
        var script = new TSql130Parser(initialQuotedIdentifiers: true).Parse(new StringReader(sql), out var errors);
        Assert.Empty(errors.Select(error => $"{error.Message} in {sql}"));
        return ((TSqlScript)script).Batches.Single().Statements;
    }
}
