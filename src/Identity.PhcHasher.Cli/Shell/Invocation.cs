using System.CommandLine;

namespace Identity.PhcHasher.Cli.Shell;

/// <summary>One run of one command: its arguments, its terminal, and the options that all commands share.</summary>
internal sealed class Invocation(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
{
    private readonly Dictionary<Type, object> _made = [];

    public Terminal Terminal { get; } = terminal;

    /// <summary>Signalled by Ctrl-C and SIGTERM.</summary>
    public CancellationToken Cancellation { get; } = cancellation;

    public Redactor Redactor { get; } = new();

    /// <summary>Drivers report this with exceptions of many types.</summary>
    public bool HasLostConnection { get; set; }

    public bool Json => Shared<bool>("--json");

    public string[] ConfigFiles => Shared<string[]>("--config") ?? [];

    public string? UserSecretsId => Shared<string>("--user-secrets");

    public static Option[] CreateSharedOptions() =>
    [
        new Option<string[]>("--config")
        {
            Description = "The application's appsettings.json. Repeat it for more files; a later one wins.",
            HelpName = "file",
            Recursive = true,
        },
        new Option<string>("--user-secrets")
        {
            Description = "The application's UserSecretsId. Its secrets override the files.",
            HelpName = "id",
            Recursive = true,
        },
        new Option<bool>("--json") { Description = "Print the result as JSON.", Recursive = true },
    ];

    public T? Get<T>(Option<T> option) => arguments.GetValue(option);

    public T? Get<T>(Argument<T> argument) => arguments.GetValue(argument);

    /// <summary>The run's one object of this type, made at its first use.</summary>
    public T Once<T>(Func<Invocation, T> make)
        where T : class
    {
        lock (_made)
        {
            return (T)(_made.GetValueOrDefault(typeof(T)) ?? (_made[typeof(T)] = make(this)));
        }
    }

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

    private T? Shared<T>(string name) =>
        Get((Option<T>)arguments.RootCommandResult.Command.Options.Single(option => option.Name == name));
}
