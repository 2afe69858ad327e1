using System.CommandLine;
using Identity.PhcHasher.Cli.Settings;

namespace Identity.PhcHasher.Cli.Shell;

/// <summary>One run of one command: its arguments, its terminal, and the options that all commands share.</summary>
internal sealed class Invocation(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
{
    private readonly Option<string[]> _config = (Option<string[]>)Shared(arguments, "--config");

    public Terminal Terminal { get; } = terminal;

    /// <summary>Signalled by Ctrl-C and SIGTERM.</summary>
    public CancellationToken Cancellation { get; } = cancellation;

    public Redactor Redactor { get; } = new();

    /// <summary>Drivers report this with exceptions of many types.</summary>
    public bool HasLostConnection { get; set; }

    public bool Json => Get((Option<bool>)Shared(arguments, "--json"));

    public AppSettings Settings => field ??= AppSettings.Load(Get(_config) ?? [], Terminal);

    public static Option[] CreateSharedOptions() =>
    [
        new Option<string[]>("--config")
        {
            Description = "The application's appsettings.json. Repeat it to lay one file over another.",
            HelpName = "file",
            Recursive = true,
        },
        new Option<bool>("--json") { Description = "Print the result as JSON.", Recursive = true },
    ];

    public T? Get<T>(Option<T> option) => arguments.GetValue(option);

    public T? Get<T>(Argument<T> argument) => arguments.GetValue(argument);

    /// <summary>Prints the result: as JSON if that was asked for, and otherwise through the action.</summary>
    public void Print<T>(T result, Action<T> asText)
    {
        if (Json)
        {
            Terminal.WriteJson(result);
        }
        else
        {
            asText(result);
        }
    }

    private static Option Shared(ParseResult arguments, string name) =>
        arguments.RootCommandResult.Command.Options.Single(option => option.Name == name);
}
