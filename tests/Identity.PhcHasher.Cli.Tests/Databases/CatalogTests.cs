using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Databases;

public sealed class CatalogTests
{
    [Theory]
    [InlineData("sqlite", null)]
    [InlineData("postgres", 60L)]
    [InlineData("mysql", 60L)]
    [InlineData("sqlserver", 60L)]
    public async Task The_catalog_gives_each_columns_facts(string provider, long? width)
    {
        using var server = new TestDatabase(provider);
        server.Execute("""
            CREATE TABLE users (
                id bigint NOT NULL PRIMARY KEY, password_hash varchar(60), mail varchar(60) NOT NULL UNIQUE,
                a int NOT NULL DEFAULT 1, b int, UNIQUE (a, b))
            """);
        var dialect = SqlDialect.All.Single(dialect => dialect.Name == provider);
        await using var database = new Database(dialect, server.Open(), default);

        var table = await Catalog.DescribeAsync(database, "Users");

        Assert.Equal(
            [
                ("id", ColumnKind.Integer, null, false, false, true),
                ("password_hash", ColumnKind.Text, width, true, false, false),
                ("mail", ColumnKind.Text, width, false, false, true),
                ("a", ColumnKind.Integer, null, false, true, false),
                ("b", ColumnKind.Integer, null, true, false, false),
            ],
            table.Columns.Select(c => (c.Name, c.Kind, c.MaxLength, c.IsNullable, c.HasDefault, c.IsUnique)));
        Assert.Equal("password_hash", table.FindColumn("PasswordHash").Name);
    }
}
