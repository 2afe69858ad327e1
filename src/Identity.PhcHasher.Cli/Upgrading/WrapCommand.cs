using System.CommandLine;
using Identity.PhcHasher.Cli.Settings;
using Identity.PhcHasher.Cli.Shell;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Cli.Upgrading;

internal sealed class WrapCommand : UpgradeCommand
{
    private readonly Option<string[]> _only = new("--only")
    {
        Description = "Take only these formats, named as audit names them, with commas between.",
        HelpName = "formats",
    };

    public WrapCommand()
        : base("wrap", "Wrap every hash that is due for a rehash in the policy's algorithm, without its password.") =>
        Add(_only);

    public override IReadOnlyList<string> Examples =>
    [
        "phc wrap --provider sqlite --connection 'Data Source=app.db' --config appsettings.json",
        "phc wrap --provider sqlite --connection 'Data Source=app.db' --only phpass,md5-crypt --apply",
    ];

    protected override Upgrade CreateUpgrade(Invocation run, Hasher hasher)
    {
        var (service, options, only) = (hasher.Service, hasher.Options, Formats(run));
        var key = hasher.PepperKey is { } id ? $" under pepper key '{id}'" : "";
        return new(
            hash => only.Count == 0 || only.Contains(service.Inspect(hash).Format ?? "")
                ? service.PreviewWrap(hash) : null,
            (hash, cancellation) => service.Wrap(hash, null, cancellation),
            $"hashes wrapped in {options.Algorithm}{key}");
    }

    private HashSet<string> Formats(Invocation run)
    {
        var names = (run.Get(_only) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var name in names)
        {
            try
            {
                // A misspelt name must not pass for a table that has nothing to wrap, and the library knows the names.
                run.Settings.CreateHasher(options =>
                    options.Legacy.Keys.Append(name).ToList().ForEach(options.AllowedFormats.Add)).Dispose();
            }
            catch (OptionsValidationException)
            {
                throw new ToolException(
                    $"--only names '{name}', which is not a format: use the names that audit shows.");
            }
        }

        return names;
    }
}
