using System.Text;
using Identity.PhcHasher.Cli.Templates;
using Identity.PhcHasher.Cli.Tests.Harness;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Cli.Tests.Identify;

/// <summary>What somebody knows of one account in an old system.</summary>
internal sealed record Account(string Hash, string Password, string Salt = null, string Pepper = null)
{
    public Phc Tool { get; init; } = Phc.Default;

    public Task<Outcome> RunAsync(params string[] args) => Tool
        .WithVariable("PHC_PEPPER", Pepper ?? "")
        .WithInput(Password + "\n")
        .RunAsync(["identify", .. Salt is null ? [] : new[] { "--salt", Salt }, .. args, "--", Hash]);

    /// <summary>Identifies it, does what the result says, and asserts that only its password then verifies.</summary>
    public async Task<Outcome> ProveAsync(params string[] args)
    {
        var outcome = await RunAsync(["--json", .. args]);
        Assert.True(outcome.ExitCode == 0, $"{Hash}:\n{outcome.All}");
        var stored = outcome.Text("mapping") is { } mapping
            ? Template.Parse(mapping["hash=".Length..], ["hash", "salt"]).Render(key => key == "hash" ? Hash : Salt)
            : Hash;

        var pasted = outcome.Json.GetProperty("configuration").GetRawText();
        using var file = new MemoryStream(Encoding.UTF8.GetBytes(pasted));
        var configuration = new ConfigurationBuilder().AddJsonStream(file)
            .AddInMemoryCollection(outcome.Text("pepperKey") is { } key ? [new(key, Pepper)] : [])
            .Build();
        using var services = new ServiceCollection()
            .AddPhcPasswordHasher(configuration.GetSection("PhcPasswordHasher")).Services.BuildServiceProvider();
        var application = services.GetRequiredService<PasswordHashService>();

        Assert.True(application.Verify(stored, Password).IsMatch, $"{Hash}:\n{outcome.All}");
        Assert.False(application.Verify(stored, "~" + Password).IsMatch);
        Assert.All(new[] { Pepper, Hash }.OfType<string>(), secret => Assert.DoesNotContain(secret, outcome.All));
        return outcome;
    }
}
