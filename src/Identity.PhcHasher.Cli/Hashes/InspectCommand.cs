using System.CommandLine;
using System.Text;
using Identity.PhcHasher.Cli.Settings;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Hashes;

internal sealed class InspectCommand : ToolCommand
{
    private readonly Argument<string> _hash = new("hash")
    {
        Description = "The hash in single quotes, or - for standard input.",
        DefaultValueFactory = _ => "-",
    };

    private readonly PolicyOptions _policy;

    public InspectCommand()
        : base("inspect", "Show a hash's format, cost and verdict. Exits with 1 if it is unreadable.")
    {
        Add(_hash);
        _policy = new(this);
    }

    public override IReadOnlyList<string> Examples =>
        ["phc inspect '$2y$10$.vGA1O9wmRjrwAVXD98HNOgsNpDczlqm3Jq7KnEd1rVAGv3Fykk1a' --config appsettings.json"];

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        using var hasher = _policy.CreateHasher(run);
        var hash = run.Get(_hash) is not "-" and { } given ? given : await ReadAsync(run);
        var info = hasher.Service.Inspect(hash);
        var result = new
        {
            Verdict = info.State(),
            Reasons = Enum.GetValues<RehashReasons>().Where(reason => (info.RehashReasons & reason) != 0).ToArray(),
            Cause = LikelyCause.Of(hash, info),
            info.Format,
            info.WrappedFormat,
            info.Algorithm,
            Parameters = new OrderedDictionary<string, long>(info.Parameters),
            SaltBytes = info.Algorithm is null ? (int?)null : info.Salt.Length,
            DigestBytes = info.Algorithm is null ? (int?)null : info.DigestLength,
            Key = info.PepperKeyId,
        };
        run.Print(result, _ => run.Terminal.Write(Tables.OfFacts(
            ("Verdict", Terminal.NameOf(result.Verdict)),
            ("Reasons", string.Join(", ", result.Reasons.Select(reason => Terminal.NameOf(reason)))),
            ("Cause", result.Cause),
            ("Format", result.Format),
            ("Wrapped format", result.WrappedFormat),
            ("Algorithm", result.Algorithm),
            ("Parameters", info.Cost()),
            ("Salt bytes", result.SaltBytes),
            ("Digest bytes", result.DigestBytes),
            ("Pepper key", result.Key))));
        return info.IsReadable ? ExitCode.Done : ExitCode.Refused;
    }

    private static async Task<string> ReadAsync(Invocation run)
    {
        if (run.Terminal.InIsTerminal)
        {
            run.Terminal.Error.Write("Hash: ");
        }

        using var input = await PasswordReader.ReadInputAsync(run);
        if (input.Span.IsEmpty)
        {
            throw new ToolException("There is no hash on standard input.");
        }

        input.DropLineEnd();
        return Encoding.UTF8.GetString(input.Span).TrimStart('\uFEFF');
    }
}
