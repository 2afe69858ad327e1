using Identity.PhcHasher.Cli.Shell;
using Microsoft.Extensions.Hosting;

namespace Identity.PhcHasher.Cli.Settings;

/// <summary>For <c>--project</c>: the sources that the application's host would read, in its order.</summary>
internal sealed class ProjectSettings
{
    private ProjectSettings(string root, string environment) => (Root, Environment) = (root, environment);

    /// <summary>The application's directory.</summary>
    public string Root { get; }

    public string Environment { get; }

    public List<SettingsSource> Sources { get; } = [];

    /// <summary>Sentences about sources that somebody may expect, and that were not read.</summary>
    public List<string> Omissions { get; } = [];

    /// <summary>Null if the run names neither a project nor an environment.</summary>
    public static ProjectSettings? Load(Invocation run)
    {
        if (run.Project is null && run.EnvironmentName is null)
        {
            return null;
        }

        var (root, file) = Locate(run.Project ?? ".");
        var project = new ProjectSettings(root, ChooseEnvironment(run));
        project.AddFiles(file);
        if (run.UserSecretsId is null)
        {
            project.AddUserSecrets(file);
        }

        return project;
    }

    private static (string Root, ProjectFile? File) Locate(string path)
    {
        if (File.Exists(path) && ProjectFile.IsProject(path))
        {
            return (Directory.GetParent(path)!.FullName, new(Path.GetFullPath(path)));
        }

        return Directory.Exists(path)
            ? (Path.GetFullPath(path), ProjectFile.Find(Path.GetFullPath(path)))
            : throw new ToolException($"The directory or project file '{path}' does not exist: check --project.");
    }

    // WebApplication prefers DOTNET_ENVIRONMENT. The default is that of dotnet ef.
    private static string ChooseEnvironment(Invocation run)
    {
        var name = run.EnvironmentName
            ?? Variable("DOTNET_ENVIRONMENT") ?? Variable("ASPNETCORE_ENVIRONMENT") ?? Environments.Development;
        return string.IsNullOrWhiteSpace(name)
            ? throw new ToolException("--environment needs a name, such as Production.")
            : name;

        string? Variable(string key) => run.Terminal.Environment.GetValueOrDefault(key) is [_, ..] value ? value : null;
    }

    private void AddFiles(ProjectFile? project)
    {
        string[] stems = project is null ? ["appsettings"] : ["appsettings", $"{project.ApplicationName}.settings"];
        Sources.AddRange(
            from stem in stems
            from name in (string[])[$"{stem}.json", $"{stem}.{Environment}.json"]
            let path = Path.Combine(Root, name)
            where File.Exists(path)
            select new SettingsSource(name, SettingsFile.Read(path)));
        if (project is null && Sources.Count == 0)
        {
            throw new ToolException(
                $"'{Root}' has no project file and no appsettings.json: set --project to the application's directory.");
        }

        if (!File.Exists(Path.Combine(Root, $"appsettings.{Environment}.json")))
        {
            Omissions.Add($"There is no appsettings.{Environment}.json.");
        }

        if (File.Exists(Path.Combine(Root, "Properties", "launchSettings.json")))
        {
            Omissions.Add("launchSettings.json is not read.");
        }
    }

    private void AddUserSecrets(ProjectFile? project)
    {
        if (!Environment.Equals(Environments.Development, StringComparison.OrdinalIgnoreCase))
        {
            Omissions.Add("User secrets are read only in Development.");
        }
        else if (project?.FindUserSecretsId() is not { } id)
        {
            Omissions.Add("There are no user secrets for it: no project file gives their id, and "
                + "[assembly: UserSecretsId] is not read. If it has secrets, add --user-secrets.");
        }
        else if (SettingsFile.FindUserSecrets(id) is { } secrets)
        {
            Sources.Add(secrets);
        }
        else
        {
            Omissions.Add("There are no user secrets for it.");
        }
    }
}
