using Identity.PhcHasher.Cli.Auditing;
using Identity.PhcHasher.Cli.Hashes;
using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Tuning;
using Identity.PhcHasher.Cli.Upgrading;

namespace Identity.PhcHasher.Cli;

/// <summary>The commands that work on hashes, one at a time or a table of them.</summary>
internal static class HashCommands
{
    public static ToolCommand[] Create() =>
    [
        new HashCommand(),
        new VerifyCommand(),
        new InspectCommand(),
        new KeygenCommand(),
        new CalibrateCommand(),
        new BenchmarkCommand(),
        new AuditCommand(),
        new WrapCommand(),
        new RotateCommand(),
    ];
}
