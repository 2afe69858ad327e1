using System.Text.Json;
using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Databases;

public sealed class ConfiguredConnectionTests : IDisposable
{
    private readonly ScratchDirectory _scratch = new();

    // Each file shows by its number of users that it was the one opened.
    public ConfiguredConnectionTests()
    {
        foreach (var count in (int[])[1, 2])
        {
            using var table = new HashTable("sqlite").AddWeak(count);
            File.Copy(table.Database.SqliteFile, _scratch.PathOf($"{count}.db"));
        }
    }

    [Theory]
    [InlineData("Data Source=2.db")]
    [InlineData("DataSource=./2.db;Cache=Shared")]
    [InlineData("Data Source=file:2.db?cache=private")]
    [InlineData("Data Source=|DataDirectory|2.db")]
    [InlineData("2.db")]
    public async Task The_only_entry_is_used_and_its_path_starts_at_the_file(string connection)
    {
        var outcome = await AuditAsync(Phc.Cheap, "--config", Config(new { Default = connection, Unset = "" }));

        Assert.Equal(2, outcome.Expect(0).Number("rows"));
        Assert.Contains($"connection string 'Default' from {_scratch.PathOf("appsettings.json")}", outcome.Error);
        Assert.DoesNotContain("2.db", outcome.All);
    }

    [Fact]
    public async Task Of_several_entries_one_must_be_named()
    {
        string[] config = ["--config", Config(new { Logs = "1.db", Users = "2.db" })];

        (await AuditAsync(Phc.Cheap, config)).ExpectError("--connection-name to one of Logs, Users");
        var unknown = await AuditAsync(Phc.Cheap, [.. config, "--connection-name", "hunter2"]);
        Assert.DoesNotContain("hunter2", unknown.ExpectError("Logs, Users").Error);
        Assert.Equal(2, (await AuditAsync(Phc.Cheap, [.. config, "--connection-name", "users"])).Number("rows"));
        (await AuditAsync(Phc.Cheap, [.. config, "--connection-name", "Users", "--connection", "1.db"]))
            .ExpectError("not both");
    }

    [Fact]
    public async Task What_is_given_for_the_run_outranks_the_file()
    {
        string[] config = ["--config", Config(new { Default = "2.db" })];
        var withVariable = Phc.Cheap.WithVariable("PHC_CONNECTION", _scratch.PathOf("1.db"));

        var overridden = await AuditAsync(Phc.Cheap.WithVariable("ConnectionStrings__Default", "1.db"), config);

        Assert.Equal(1, overridden.Number("rows"));
        Assert.Contains("'Default' from the environment", overridden.Error);
        Assert.Equal(1, (await AuditAsync(withVariable, config)).Number("rows"));
        Assert.Equal(2, (await AuditAsync(withVariable, [.. config, "--connection-name", "Default"])).Number("rows"));
        (await AuditAsync(Phc.Cheap, [.. config, "--connection", ""])).ExpectError("Give the connection string");
    }

    [Fact]
    public async Task User_secrets_override_the_files_with_their_connection_and_keys()
    {
        Directory.CreateDirectory(_scratch.PathOf(".microsoft/usersecrets/my-app"));
        _scratch.Write(".microsoft/usersecrets/my-app/secrets.json", $$"""
            { "ConnectionStrings:Default": "Data Source=2.db", "PhcPasswordHasher:Pepper:Current": "s1",
              "PhcPasswordHasher:Pepper:Keys:s1": "{{Convert.ToBase64String("a pepper key of thirty-two bytes"u8)}}" }
            """);
        using var tool = Child.Start(
            Phc.Cheap.WithVariable("HOME", _scratch.Root),
            [Child.Tool, "audit", "--json", "--config", Config(new { Default = "1.db" }), "--user-secrets", "my-app"]);

        var outcome = (await tool.EndAsync()).Expect(0);

        Assert.Equal(2, outcome.Number("rows"));
        Assert.Equal("s1", outcome.Json.GetProperty("keys")[0].GetProperty("id").GetString());
        Assert.Contains("'Default' from the user secrets", outcome.Error);
    }

    [Theory]
    [InlineData("no-such-store")]
    [InlineData("a/b")]
    [InlineData("")]
    public async Task Missing_user_secrets_are_an_error(string id) =>
        (await AuditAsync(Phc.Cheap, "--user-secrets", id)).ExpectError("no secrets with that id");

    public void Dispose() => _scratch.Dispose();

    private static Task<Outcome> AuditAsync(Phc tool, params string[] args) =>
        tool.RunAsync(["audit", "--json", .. args]);

    private string Config(object connections) =>
        _scratch.Write("appsettings.json", JsonSerializer.Serialize(new { ConnectionStrings = connections }));
}
