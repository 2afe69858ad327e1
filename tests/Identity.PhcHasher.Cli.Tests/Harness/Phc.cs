using System.Globalization;
using System.Text;
using System.Text.Json;
using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.TestSupport;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Cli.Tests.Harness;

internal sealed record Outcome(int ExitCode, string Out, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Out).RootElement;

    public long Number(string name) => Json.GetProperty(name).GetInt64();

    public string Text(string name) => Json.GetProperty(name).GetString();

    public string All => Out + Error;

    public Outcome Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Expected exit code {exitCode}, got {ExitCode}:\n{All}");
        return this;
    }

    /// <summary>Asserts that the command could not run, printed no result, and said this.</summary>
    public Outcome ExpectError(string part)
    {
        Assert.Contains(part, Expect(2).Error);
        Assert.Empty(Out);
        return this;
    }
}

/// <summary>Runs the tool inside the test's process, with an environment and streams of its own.</summary>
internal sealed record Phc
{
    private const string Prefix = "PhcPasswordHasher__";

    public static Phc Default { get; } = new();

    /// <summary>With a policy that takes no time.</summary>
    public static Phc Cheap { get; } =
        Default.With("AllowWeakParameters", "true").With("Argon2:MemoryKiB", "16").With("Argon2:Iterations", "1");

    public IReadOnlyDictionary<string, string> Environment { get; private init; } = new Dictionary<string, string>();

    public byte[] Input { get; init; } = [];

    public CancellationToken Cancellation { get; init; }

    /// <summary>Called with each line of standard error, while the tool waits.</summary>
    public Action<string> OnNote { get; init; }

    public static string[] Target(TestDatabase database) =>
        ["--provider", database.Provider, "--connection", database.ConnectionString];

    /// <summary>With a setting of the section, such as <c>Pepper:Current</c>.</summary>
    public Phc With(string setting, string value) => WithVariable(Prefix + setting.Replace(":", "__"), value);

    /// <summary>With these pepper keys, each made from its id, and the first of them current.</summary>
    public Phc WithKeys(params string[] ids) => ids.Aggregate(
        With("Pepper:Current", ids[0]),
        (phc, id) => phc.With($"Pepper:Keys:{id}", Convert.ToBase64String(Encoding.UTF8.GetBytes(id.PadRight(32)))));

    public Phc WithVariable(string name, string value) =>
        this with { Environment = new Dictionary<string, string>(Environment) { [name] = value } };

    public Phc WithInput(string text) => this with { Input = Encoding.UTF8.GetBytes(text) };

    /// <summary>The library as an application with these settings has it.</summary>
    public PasswordHashService Application()
    {
        var settings = Environment.Where(variable => variable.Key.StartsWith(Prefix, StringComparison.Ordinal))
            .ToDictionary(variable => variable.Key[Prefix.Length..].Replace("__", ":"), variable => variable.Value);
        var services = new ServiceCollection();
        services.AddPhcPasswordHasher(new ConfigurationBuilder().AddInMemoryCollection(settings).Build());
        return services.BuildServiceProvider().GetRequiredService<PasswordHashService>();
    }

    public Task<Outcome> RunAsync(string command, TestDatabase database, params string[] args) =>
        RunAsync([command, .. Target(database), .. args]);

    public async Task<Outcome> RunAsync(params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new WatchedWriter(OnNote) { NewLine = "\n" };
        using var terminal = new Terminal
        {
            In = new MemoryStream(Input),
            Out = output,
            Error = TextWriter.Synchronized(error),
            Environment = Environment,
            EnvironmentSettings = new ConfigurationBuilder()
                .AddInMemoryCollection(Environment.ToDictionary(one => one.Key.Replace("__", ":"), one => one.Value))
                .Build(),
        };
        var exitCode = await Tool.RunAsync(args, terminal, Cancellation);
        return new(exitCode, output.ToString(), error.ToString());
    }

    private sealed class WatchedWriter(Action<string> onLine) : StringWriter(CultureInfo.InvariantCulture)
    {
        public override void WriteLine(string value)
        {
            base.WriteLine(value);
            onLine?.Invoke(value);
        }
    }
}
