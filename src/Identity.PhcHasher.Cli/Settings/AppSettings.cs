using Identity.PhcHasher.Cli.Shell;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Cli.Settings;

/// <summary>The application's configuration: its project, further files and secrets, then the environment.</summary>
internal sealed class AppSettings(IConfigurationSection section, IReadOnlyList<ConfiguredConnection> connections)
{
    private const string SectionName = PhcPasswordHasherOptions.SectionName;
    private const string ConnectionsName = "ConnectionStrings";
    private const string UsualFile = "appsettings.json";

    public IReadOnlyList<ConfiguredConnection> Connections { get; } = connections;

    /// <summary>Null without <c>--project</c> or <c>--environment</c>.</summary>
    public string? ProjectRoot { get; private init; }

    public static AppSettings Load(Invocation run)
    {
        var project = ProjectSettings.Load(run);
        List<SettingsSource> sources = [.. project?.Sources ?? [], .. ReadSources(run)];
        if (project is not null)
        {
            var names = string.Join(", ", sources.Select(source => source.Name).DefaultIfEmpty("nothing"));
            run.Terminal.Note(string.Join(
                ' ', [$"Loaded from {project.Root} for {project.Environment}: {names}.", .. project.Omissions]));
        }
        else if (run.ConfigFiles.Length == 0
            && (run.UserSecretsId is not null || !sources.Exists(source => source.Has(SectionName)))
            && HasUnreadSettings())
        {
            // Rows written without the application's pepper or formats could lock its users out.
            run.Terminal.Warn(
                $"{UsualFile} in this directory is not read unless you add --project . or --config {UsualFile}.");
        }

        var builder = new ConfigurationBuilder();
        sources.ForEach(source => builder.AddConfiguration(source.Values));
        var root = builder.Build();

        // Without a project, the application is taken to run where its first file is.
        var directory = sources.FirstOrDefault()?.Directory ?? Environment.CurrentDirectory;
        var connections =
            from entry in root.GetSection(ConnectionsName).GetChildren()
            where !string.IsNullOrWhiteSpace(entry.Value) && !IsProviderName(entry)
            let source = sources.Last(source => source.Values[entry.Path] is not null)
            select new ConfiguredConnection(
                entry.Key, entry.Value!, source.Name, project?.Root ?? source.Directory ?? directory);
        return new(root.GetSection(SectionName), [.. connections]) { ProjectRoot = project?.Root };
    }

    /// <param name="change">Overrides any setting.</param>
    public ConfiguredHasher CreateHasher(Action<PhcPasswordHasherOptions>? change = null)
    {
        var services = new ServiceCollection();
        services.AddPhcPasswordHasher(section);
        services.PostConfigure<PhcPasswordHasherOptions>(options =>
        {
            // The queue's limits protect a web server. Here nobody is waiting, and the tool may use all cores.
            (options.Queue.Concurrency, options.Queue.MemoryBudgetMiB) = (null, null);
            (options.Queue.MaxLength, options.Queue.MaxWait) = (int.MaxValue, TimeSpan.FromDays(7));
            change?.Invoke(options);
        });
        return new(services.BuildServiceProvider());
    }

    private static IEnumerable<SettingsSource> ReadSources(Invocation run)
    {
        foreach (var file in run.ConfigFiles)
        {
            yield return new(file, SettingsFile.Read(file)) { Directory = Directory.GetParent(file)!.FullName };
        }

        if (run.UserSecretsId is { } id)
        {
            yield return SettingsFile.FindUserSecrets(id) ?? throw new ToolException(
                "The current user has no secrets with that id: set --user-secrets to the project's UserSecretsId.");
        }

        var environment = new SettingsSource("the environment", run.Terminal.EnvironmentSettings);
        if (environment.Has(SectionName) || environment.Has(ConnectionsName))
        {
            yield return environment;
        }
    }

    // The framework adds such an entry beside the connection string of a variable such as SQLCONNSTR_Default.
    private static bool IsProviderName(IConfigurationSection entry) =>
        entry.Key.EndsWith("_ProviderName", StringComparison.OrdinalIgnoreCase);

    private static bool HasUnreadSettings()
    {
        try
        {
            return File.Exists(UsualFile)
                && new SettingsSource(UsualFile, SettingsFile.Read(UsualFile)).Has(SectionName);
        }
        catch (ToolException)
        {
            // Nobody asked for that file, so its errors must not stop the command.
            return false;
        }
    }
}
