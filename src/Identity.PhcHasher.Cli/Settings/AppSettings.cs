using Identity.PhcHasher.Cli.Shell;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Cli.Settings;

/// <summary>The application's <c>PhcPasswordHasher</c> section: its files, then the environment over them.</summary>
internal sealed class AppSettings(IConfigurationSection section)
{
    private const string SectionName = PhcPasswordHasherOptions.SectionName;
    private const string UsualFile = "appsettings.json";

    public static AppSettings Load(Invocation run)
    {
        var (files, terminal) = (run.ConfigFiles, run.Terminal);
        var builder = new ConfigurationBuilder();
        foreach (var file in files)
        {
            builder.AddConfiguration(SettingsFile.Read(file));
        }

        var variables = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in terminal.Environment)
        {
            variables[name.Replace("__", ConfigurationPath.KeyDelimiter, StringComparison.Ordinal)] = value;
        }

        var root = builder.AddInMemoryCollection(variables).Build();
        if (files.Length > 0 && !HasSection(root))
        {
            terminal.Warn($"the configuration has no section {SectionName}, so the defaults apply.");
        }

        // Rows written without the application's pepper or formats could lock its users out.
        if (files.Length == 0 && !HasSection(root) && HasUnreadSettings())
        {
            terminal.Warn($"{UsualFile} in this directory is not read unless you add --config {UsualFile}.");
        }

        return new(root.GetSection(SectionName));
    }

    /// <param name="change">Has the last word on any setting.</param>
    public Hasher CreateHasher(Action<PhcPasswordHasherOptions>? change = null)
    {
        var services = new ServiceCollection();
        services.AddPhcPasswordHasher(section);
        services.PostConfigure<PhcPasswordHasherOptions>(options =>
        {
            // The queue's limits shed a web server's load. Here nobody is waiting, and all cores are ours.
            (options.Queue.Concurrency, options.Queue.MemoryBudgetMiB) = (null, null);
            (options.Queue.MaxLength, options.Queue.MaxWait) = (int.MaxValue, TimeSpan.FromDays(7));
            change?.Invoke(options);
        });
        return new(services.BuildServiceProvider());
    }

    private static bool HasUnreadSettings()
    {
        try
        {
            return File.Exists(UsualFile) && HasSection(SettingsFile.Read(UsualFile));
        }
        catch (ToolException)
        {
            // Nobody asked for that file, so its faults must not stop the command.
            return false;
        }
    }

    private static bool HasSection(IConfiguration root) =>
        root.GetChildren().Any(child => child.Key.Equals(SectionName, StringComparison.OrdinalIgnoreCase));
}
