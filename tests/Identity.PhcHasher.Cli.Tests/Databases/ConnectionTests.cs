using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Databases;

public sealed class ConnectionTests
{
    [Fact]
    public async Task The_connection_string_may_come_from_the_environment()
    {
        using var table = new HashTable("sqlite").AddWeak(2);
        var tool = Phc.Cheap.WithVariable("PHC_CONNECTION", table.Database.ConnectionString);

        Assert.Equal(2, (await tool.RunAsync("audit", "--provider", "sqlite", "--json")).Number("rows"));
    }

    [Theory]
    [InlineData("Data Source={0}")]
    [InlineData("Data Source={0};Mode=ReadWriteCreate")]
    [InlineData("Data Source=file:{0}")]
    [InlineData("DataSource=file:{0}?mode=rwc")]
    public async Task A_mistyped_SQLite_path_creates_no_file(string pattern)
    {
        using var scratch = new ScratchDirectory();
        var connection = string.Format(null, pattern, scratch.PathOf("typo.db"));

        var outcome = await Phc.Cheap.RunAsync("wrap", "--provider", "sqlite", "--connection", connection, "--apply");

        Assert.DoesNotContain("typo", outcome.Expect(2).All);
        Assert.Empty(Directory.GetFiles(scratch.Root));
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_left_alone()
    {
        using var scratch = new ScratchDirectory();
        var file = scratch.Write("users.csv", "id,hash\n1,2\n");

        var outcome = await Phc.Cheap.RunAsync(
            "wrap", "--provider", "sqlite", "--connection", $"Data Source={file}", "--apply");

        outcome.ExpectError("not a database");
        Assert.Equal("id,hash\n1,2\n", File.ReadAllText(file));
    }

    [Theory]
    [InlineData("sqlite", "Mode=hunter2")]
    [InlineData("postgres", "hunter2")]
    [InlineData("postgres", "Password=a;hunter2=b")]
    [InlineData("mysql", "Port=hunter2")]
    [InlineData("mysql", "Password='hunter2")]
    [InlineData("sqlserver", "Password=a;hunter2=b")]
    [InlineData("sqlserver", "Encrypt=hunter2")]
    public async Task A_connection_string_that_does_not_parse_is_not_quoted(string provider, string connection)
    {
        var outcome = await Phc.Cheap.RunAsync("audit", "--provider", provider, "--connection", connection);

        Assert.DoesNotContain("hunter2", outcome.ExpectError($"not valid for {provider}").Error);
    }

    [Theory]
    [InlineData("postgres", ";Database=app Password=hunter2")]
    [InlineData("postgres", ";Username=hunter2")]
    [InlineData("mysql", ";Database=app Password=hunter2")]
    [InlineData("mysql", ";User ID=hunter2;Password=hunter2x")]
    [InlineData("postgres", ";Database=appPassword=hunter2_and_so_long_that_the_server_cuts_it_in_its_message")]
    public async Task A_servers_refusal_does_not_repeat_the_connection_string(string provider, string mistake)
    {
        using var database = new TestDatabase(provider);

        var outcome = await Phc.Cheap.RunAsync(
            "audit", "--provider", provider, "--connection", database.ConnectionString + mistake);

        Assert.DoesNotContain("hunter2", outcome.ExpectError("Cannot connect").Error);
    }
}
