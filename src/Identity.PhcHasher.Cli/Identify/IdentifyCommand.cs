using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using Identity.PhcHasher.Cli.Hashes;
using Identity.PhcHasher.Cli.Identify.Reporting;
using Identity.PhcHasher.Cli.Settings;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Identify;

internal sealed class IdentifyCommand : ToolCommand
{
    private const string PepperVariable = "PHC_PEPPER";

    private readonly Argument<string> _hash = HashInput.CreateArgument();

    private readonly Option<string> _salt = new("--salt")
    {
        Description = "The account's salt, if it is in a column of its own.",
        HelpName = "value",
    };

    private readonly Option<string> _pepper = new("--pepper")
    {
        Description = $"The old system's secret. It is safer to put it in the variable {PepperVariable}.",
        HelpName = "value",
    };

    private readonly Option<double?> _iterations = NumberOption.Create(
        "--iterations", "The old system's iteration count. Without it, the usual counts are tried.", 1, int.MaxValue);

    private readonly Option<bool> _list = new("--list") { Description = "List the candidates, without a password." };

    public IdentifyCommand()
        : base("identify", "Find out how a hash was made, from its known password, and print the configuration.")
    {
        Add(_hash);
        Array.ForEach<Option>([_salt, _pepper, _iterations, _list], Add);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "phc identify 2ab96390c7dbe3439de74d0c9b0b1767 --list",
        "printf %s \"$PASSWORD\" | phc identify \"$HASH\" --salt \"$SALT\"",
    ];

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        // An old system's hash has none of our peppers until it is imported.
        using var hasher = run.Settings.CreateHasher(options => options.Pepper.Required = false);
        using var input = await HashInput.ReadAsync(run, run.Get(_hash)!);
        var info = hasher.Service.Inspect(input.Hash);
        var clues = ReadClues(run, hasher.Service.RemovePepper(input.Hash).Hash ?? input.Hash);
        if (info.IsDamaged() || info.State() is HashState.Empty or HashState.OverLimit or HashState.External
            || info.Verdict == PasswordVerdict.KeyUnavailable)
        {
            throw CannotIdentify(input, info);
        }

        var password = run.Get(_list) || !input.MayHavePassword
            ? null
            : await input.ReadPasswordAsync("Password (leave it empty to list the candidates): ");
        var result = await ProgressMeter.RunAsync(run.Terminal, "Trying", meter => Task
            .Run(() => Identify(hasher, clues, password is null ? [] : password.Span, meter, run.Cancellation))
            .WaitAsync(run.Cancellation));
        if (result.Match != true && !info.IsReadable && (result.Candidates.Count == 0 || input.LooksExpanded))
        {
            // A string with a format's mark that nothing can read says nothing about the password.
            result = result.Candidates.Count == 0 && info.Verdict != PasswordVerdict.Unrecognized
                ? throw CannotIdentify(input, info)
                : result with { Notes = [$"The hash cannot be read: {input.CauseOf(info)}.", .. result.Notes] };
        }

        run.Print(result, _ => IdentificationPrinter.Print(run.Terminal, result));
        return result.Match ?? result.Candidates.Count > 0 ? ExitCode.Done : ExitCode.Refused;
    }

    private static Identification Identify(
        ConfiguredHasher hasher, Clues clues, ReadOnlySpan<byte> password, ProgressMeter meter,
        CancellationToken cancellation)
    {
        if (password.Length > hasher.Options.Limits.PasswordBytes)
        {
            throw new ToolException("The password is longer than Limits:PasswordBytes.");
        }

        if (CryptographicOperations.FixedTimeEquals(password, Encoding.UTF8.GetBytes(clues.Hash)))
        {
            return Identification.OfPlaintext;
        }

        clues = clues with { Password = PasswordExaminer.TraitsOf(password) };
        var trials = new Trials(hasher.Service, hasher.Options, clues);
        var plan = new Plan(trials);
        if (password.IsEmpty)
        {
            var list = Identification.OfCandidates(plan, SearchNotes.Obstacles(plan, trials), tried: null);
            return list.Candidates.Count > 0 ? list : list with { Notes = [.. list.Notes, SearchNotes.NotSearched] };
        }

        var finding = new Search(trials, plan.Candidates, meter).Run(password, cancellation);
        string[] obstacles = [.. SearchNotes.Obstacles(plan, trials)];
        if (finding.Match is { } match)
        {
            return Identification.OfMatch(finding, match, trials);
        }

        return finding.Tried == 0 && obstacles.Length > 0
            ? throw new ToolException($"The password could not be tried. {string.Join(' ', obstacles)}")
            : Identification.OfCandidates(plan, [.. obstacles, .. SearchNotes.AfterNoMatch(clues)], finding.Tried);
    }

    private static ToolException CannotIdentify(HashInput input, HashInfo info) =>
        new($"The hash cannot be identified: {input.CauseOf(info)}.");

    private Clues ReadClues(Invocation run, string hash)
    {
        var iterations = run.Get(_iterations);
        return iterations % 1 > 0 ? throw new ToolException("--iterations must be a whole number.") : new(
            hash,
            NullIfEmpty(run.Get(_salt)),
            NullIfEmpty(run.Get(_pepper) ?? run.Terminal.Environment.GetValueOrDefault(PepperVariable)),
            (int?)iterations,
            PasswordTraits.None);

        static string? NullIfEmpty(string? text) => text is "" ? null : text;
    }
}
