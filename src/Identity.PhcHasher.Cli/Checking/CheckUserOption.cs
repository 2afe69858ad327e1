using System.CommandLine;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Checking;

/// <summary>Proves the settings before anything is written: verifies what would be stored for one user.</summary>
internal sealed class CheckUserOption
{
    private readonly Option<string> _name = new("--check-user")
    {
        Description = "Ask for this user's password, and go on only if it matches.",
        HelpName = "name",
    };

    /// <summary>Adds the option to the command.</summary>
    public CheckUserOption(Command command) => command.Add(_name);

    public bool IsGiven(Invocation run) => run.Get(_name) is not null;

    /// <summary>True if the password matches, or the option is not given.</summary>
    /// <param name="run">The run.</param>
    /// <param name="application">The library, with the application's settings.</param>
    /// <param name="makeHash">Gives the string that would be stored for the user of that name.</param>
    /// <param name="advice">What to do about a password that does not match.</param>
    public async Task<bool> PassesAsync(
        Invocation run, PasswordHashService application, Func<string, Task<string>> makeHash, string advice)
    {
        if (run.Get(_name) is not { } name)
        {
            return true;
        }

        var stored = await makeHash(name);
        using var password = await PasswordReader.ReadAsync(run, $"Password of {SafeText.Escape(name)}: ");
        var result = await application.VerifyAsync(stored, password.Span, null, run.Cancellation);
        run.Terminal.Note(result.IsMatch
            ? $"The password of {name} matches."
            : $"The password of {name} does not match, so nothing was written: {result.Cause ?? advice}.");
        return result.IsMatch;
    }
}
