using System.Collections;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.Configuration;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Identity.PhcHasher.Cli.Shell;

/// <summary>
/// All that a command touches of its process. Results go to standard output, the rest to standard error.
/// </summary>
internal sealed class Terminal : IDisposable
{
    // Wide enough that piped output never breaks a line.
    private const int PlainWidth = 4096;

    private static readonly JsonSerializerOptions JsonStyle = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public required Stream In { get; init; }

    /// <summary>Takes text as it is. Other people's text goes through <see cref="WriteLine"/>.</summary>
    public required TextWriter Out { get; init; }

    public required TextWriter Error { get; init; }

    public required IReadOnlyDictionary<string, string> Environment { get; init; }

    /// <summary>The same variables as an application's host reads them, such as Azure's CUSTOMCONNSTR_.</summary>
    public required IConfiguration EnvironmentSettings { get; init; }

    public bool InIsTerminal { get; init; }

    public bool OutIsTerminal { get; init; }

    public bool ErrorIsTerminal { get; init; }

    /// <summary>Standard error while a progress bar is on it, so that messages go above the bar.</summary>
    public IAnsiConsole? LiveError { get; set; }

    public static Terminal OfProcess() => new()
    {
        // The console's own stream would take over line editing and echo, which the password prompt needs.
        In = Console.IsInputRedirected || OperatingSystem.IsWindows()
            ? Console.OpenStandardInput()
            : new FileStream(new(0, ownsHandle: false), FileAccess.Read, bufferSize: 0),
        Out = Console.IsOutputRedirected
            ? new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16)
            : Console.Out,
        Error = Console.Error,
        Environment = System.Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .ToDictionary(entry => (string)entry.Key, entry => (string?)entry.Value ?? ""),
        EnvironmentSettings = new ConfigurationBuilder().AddEnvironmentVariables().Build(),
        InIsTerminal = !Console.IsInputRedirected,
        OutIsTerminal = !Console.IsOutputRedirected,
        ErrorIsTerminal = !Console.IsErrorRedirected,
    };

    /// <summary>The name that JSON gives an enum's value, for text to use too.</summary>
    public static string NameOf(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>The ways in which .NET reports a full disk, a closed stream, and a limit on a file's size.</summary>
    public static bool IsWriteFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>One line of the result.</summary>
    public void WriteLine(string line = "") => Out.WriteLine(SafeText.Escape(line));

    public void WriteJson<T>(T result)
    {
        foreach (var line in JsonSerializer.Serialize(result, JsonStyle).Split('\n'))
        {
            WriteLine(line);
        }
    }

    /// <summary>A table or chart of the result. See <see cref="Tables"/>.</summary>
    public void Write(IRenderable result)
    {
        if (OutIsTerminal)
        {
            AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Out) }).Write(result);
            return;
        }

        using var text = new StringWriter { NewLine = "\n" };
        var plain = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Enrichment = { UseDefaultEnrichers = false },
        });
        plain.Profile.Width = PlainWidth;
        plain.Write(result);
        foreach (var line in text.ToString().TrimEnd().Split('\n'))
        {
            Out.WriteLine(line.TrimEnd());
        }
    }

    /// <summary>One line on standard error.</summary>
    public void Note(string message)
    {
        if (LiveError is { } live)
        {
            live.Write(new Text(SafeText.Escape(message) + "\n"));
        }
        else
        {
            Error.WriteLine(SafeText.Escape(message));
        }
    }

    public void Warn(string message) => Note($"Warning: {message}");

    public void Dispose()
    {
        try
        {
            Out.Flush();
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            // Only a command that has failed, and said so, leaves anything to flush.
        }
    }
}
