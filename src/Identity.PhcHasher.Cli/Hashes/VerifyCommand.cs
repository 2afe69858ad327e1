using System.CommandLine;
using System.Text;
using Identity.PhcHasher.Cli.Settings;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Hashes;

internal sealed class VerifyCommand : ToolCommand
{
    private readonly Argument<string> _hash = new("hash")
    {
        Description = "The hash in single quotes, or - for the first line of standard input.",
    };

    private readonly PolicyOptions _policy;

    public VerifyCommand()
        : base("verify", "Check a password against a hash. Exits with 0 if it matches, and with 1 if it does not.")
    {
        Add(_hash);
        _policy = new(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "phc verify \"$HASH\" --config appsettings.json",
        "printf '%s\\n' \"$HASH\" \"$PASSWORD\" | phc verify -",
    ];

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        using var hasher = _policy.CreateHasher(run);
        var hash = run.Get(_hash)!;
        using var piped = hash == "-" ? await PasswordReader.ReadInputAsync(run) : null;
        hash = piped is null ? hash : TakeLine(piped);

        // Nobody should have to type a password only to hear that the hash is of no use.
        var info = hasher.Service.Inspect(hash);
        if (!info.IsReadable)
        {
            return Report(run, new(false, info.Verdict, info.Format, LikelyCause.Of(hash, info)));
        }

        using var asked = piped is null ? await PasswordReader.ReadAsync(run)
            : piped.Span.IsEmpty ? await HiddenPrompt.AskAsync(run, "Password: ")
            : null;
        piped?.DropLineEnd();
        var result = await ProgressMeter.RunAsync(run.Terminal, "Verifying", meter => hasher.Service
            .VerifyAsync(hash, (asked ?? piped)!.Span, new() { Progress = meter }, run.Cancellation)
            .WaitAsync(run.Cancellation));
        return Report(run, new(result.IsMatch, result.Verdict, result.Format, result.Cause));
    }

    private static string TakeLine(SecretBuffer input)
    {
        if (input.Span.IsEmpty)
        {
            throw new ToolException("There is no hash on standard input.");
        }

        var length = input.Span.IndexOf((byte)'\n') is >= 0 and var end ? end + 1 : input.Span.Length;
        var line = Encoding.UTF8.GetString(input.Span[..length]);
        input.DropStart(length);
        return line.TrimStart('\uFEFF').TrimEnd('\r', '\n');
    }

    private static ExitCode Report(Invocation run, Result result)
    {
        var (exitCode, text) = result.Verdict switch
        {
            PasswordVerdict.Valid => (ExitCode.Done, "match"),
            PasswordVerdict.ValidNeedsRehash => (ExitCode.Done, "match, and due for a rehash"),
            PasswordVerdict.WrongPassword => (ExitCode.Refused, "no match"),
            PasswordVerdict.NoPassword => (ExitCode.Refused, $"no match: {result.Cause}"),
            _ => (ExitCode.CouldNotRun, null),
        };
        if (text is not null || run.Json)
        {
            run.Print(result, _ => run.Terminal.WriteLine(text!));
        }

        return text is null ? throw new ToolException($"The hash cannot be checked: {result.Cause}.") : exitCode;
    }

    private sealed record Result(bool Match, PasswordVerdict Verdict, string? Format, string? Cause);
}
