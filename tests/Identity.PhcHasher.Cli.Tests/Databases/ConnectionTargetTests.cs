using System.Data.Common;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Tests.Databases;

/// <summary>These only parse. Nothing here opens a connection.</summary>
public sealed class ConnectionTargetTests
{
    [Theory]
    [InlineData("app.db", "sqlite")]
    [InlineData(@"C:\data\my;app", "sqlite")]
    [InlineData("file:app.db?mode=ro", "sqlite")]
    [InlineData("Data Source=users", "sqlite")]
    [InlineData(@"Data Source=Data\app.db", "sqlite")]
    [InlineData("DataSource=app.db;Cache=Shared", "sqlite")]
    [InlineData("Host=db;Database=app;Username=me;Password=x", "postgres")]
    [InlineData("Server=db;Port=5432;Database=app;User Id=me", "postgres")]
    [InlineData("Server=db;Search Path=auth", "postgres")]
    [InlineData("Host=db;Port=3306;Username=me", "mysql")]
    [InlineData("server=db;user=root;database=app", "mysql")]
    [InlineData("Server=db;AllowUserVariables=true", "mysql")]
    [InlineData(@"Server=(localdb)\mssqllocaldb;Database=app;Trusted_Connection=True", "sqlserver")]
    [InlineData("Server=db,1433;Database=app;User Id=me;Password=x", "sqlserver")]
    [InlineData("Data Source=db;Initial Catalog=app;User ID=me;Password=x", "sqlserver")]
    [InlineData("postgresql+psycopg://db/app", "postgres")]
    [InlineData("mariadb://db/app", "mysql")]
    public void The_provider_is_inferred(string text, string provider) =>
        Assert.Equal(provider, Parse(text).Dialect.Name);

    [Theory]
    [InlineData("Server=db;Database=app;User Id=me;Password=hunter2", "postgres or mysql or sqlserver: give")]
    [InlineData("Host=db;Port=3306;Username=postgres", "postgres or mysql: give --provider")]
    [InlineData("Host=db;Usernme=me;Password=hunter2", "no key 'Usernme', but there is 'Username'")]
    [InlineData("Password=hunter2;Databse=app", "no key 'Databse', but there is 'Database'")]
    [InlineData("Host=db;Flavour=x;Password=hunter2", "no key 'Flavour'")]
    [InlineData("Host=db;Password=a;hunter=2", "the key of setting 3 is unknown")]
    [InlineData("Host=db Password=a;hunter=2", "the key of setting 2 is unknown")]
    [InlineData("Search Path=a;Trusted_Connection=true", "give --provider to see why")]
    [InlineData("postgres://me:123/hunter2@db/app", "%2F")]
    [InlineData("postgres://me:hunter2?x=y@db/app", "%2F")]
    [InlineData("mongodb://me:hunter2@db/app", "Only postgresql:// and mysql://")]
    public void A_doubt_or_a_mistake_is_named_and_no_part_of_a_password_is(string text, string expected)
    {
        var message = Assert.Throws<ToolException>(() => Parse(text)).Message;

        Assert.Contains(expected, message);
        Assert.DoesNotContain("hunter", message);
    }

    [Theory]
    [InlineData("PostgreSQL", "postgres")]
    [InlineData("Npgsql", "postgres")]
    [InlineData("MariaDB", "mysql")]
    [InlineData("mssql", "sqlserver")]
    [InlineData("sql-server", "sqlserver")]
    [InlineData("Microsoft.Data.Sqlite", "sqlite")]
    public void A_provider_has_aliases(string alias, string provider) =>
        Assert.Equal(provider, Parse("a=b", alias).Dialect.Name);

    [Theory]
    [InlineData(
        "postgresql://me%40x:p%2F;a@s:s@db:6543/my%20app?sslmode=verify-full&connect_timeout=5&application_name=a",
        "Host=db;Port=6543;Database=my app;Username=me@x;Password='p/;a@s:s';SSL Mode=VerifyFull;Timeout=5;"
            + "Application Name=a")]
    [InlineData("postgres://[::1]/app?user=me&schema=auth", "Host=::1;Database=app;Username=me;Search Path=auth")]
    [InlineData(
        "mysql://me:x@db:3307/app?ssl-mode=VERIFY_IDENTITY&ssl-ca=ca.pem",
        "Server=db;Port=3307;Database=app;User ID=me;Password=x;SslMode=VerifyFull;SslCa=ca.pem")]
    [InlineData("mysql://db?sslmode=REQUIRED", "Server=db;SslMode=Required")]
    public void An_address_gives_the_driver_all_that_it_says(string address, string expected)
    {
        var target = Parse(address);

        Assert.Equal(Settings(expected), Settings(target.ConnectionString), ignoreCase: true);

        string Settings(string connectionString)
        {
            DbConnectionStringBuilder builder = target.Dialect.CreateBuilder();
            builder.ConnectionString = connectionString;
            return string.Join(';', builder.Keys.Cast<string>().Order().Select(key => $"{key}={builder[key]}"));
        }
    }

    [Fact]
    public void An_address_cannot_contradict_the_provider() => Assert.Contains(
        "not valid for mysql", Assert.Throws<ToolException>(() => Parse("postgres://db/app", "mysql")).Message);

    private static ConnectionTarget Parse(string text, string provider = null) =>
        ConnectionTarget.Parse(text, provider, "--provider");
}
