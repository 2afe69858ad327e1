using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Settings;

/// <summary>What a host or an IDE gives the application, beside its settings files.</summary>
public sealed class HostSourceTests : IDisposable
{
    private readonly ScratchDirectory _project = new();

    public HostSourceTests()
    {
        using var empty = new HashTable("sqlite");
        File.Copy(empty.Database.SqliteFile, _project.PathOf("app.db"));
        _project.Write("Site.csproj", "<Project />");
        _project.Write("appsettings.json", """{ "ConnectionStrings": { "Default": "Data Source=app.db" } }""");
    }

    // The framework reads the variables of the process, so this needs a real one.
    [Theory]
    [InlineData("ConnectionStrings__Default")]
    [InlineData("CUSTOMCONNSTR_Default")]
    [InlineData("SQLCONNSTR_Default")]
    [InlineData("SQLAZURECONNSTR_Default")]
    [InlineData("MYSQLCONNSTR_Default")]
    [InlineData("POSTGRESQLCONNSTR_Default")]
    public async Task A_connection_string_of_the_host_outranks_the_file(string variable)
    {
        using var real = new HashTable("sqlite").AddWeak(2);
        using var tool = Child.Start(
            Phc.Cheap.WithVariable(variable, real.Database.ConnectionString),
            [Child.Tool, "audit", "--project", _project.Root, "--fail-above", "0", "--json"]);

        var outcome = await tool.EndAsync();

        Assert.Equal(2, outcome.Expect(1).Number("rows"));
        Assert.Contains("'Default' from the environment", outcome.Error);
    }

    [Fact]
    public async Task It_names_the_sources_that_it_does_not_read()
    {
        var plain = await Phc.Cheap.RunAsync("audit", "--project", _project.Root);
        Directory.CreateDirectory(_project.PathOf("Properties"));
        _project.Write("Properties/launchSettings.json", "{}");

        var outcome = await Phc.Cheap.RunAsync(
            "audit", "--project", _project.Root, "--connection", "Data Source=|DataDirectory|app.db");

        Assert.Contains("[assembly: UserSecretsId] is not read", outcome.Expect(0).Error);
        Assert.Contains("launchSettings.json is not read", outcome.Error);
        Assert.Contains("|DataDirectory|", outcome.Error);
        Assert.DoesNotMatch("launchSettings|DataDirectory", plain.Expect(0).Error);
    }

    public void Dispose() => _project.Dispose();
}
