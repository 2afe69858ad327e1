using Identity.PhcHasher.Cli.Auditing;
using Identity.PhcHasher.Cli.Hashes;
using Identity.PhcHasher.Cli.Identify;
using Identity.PhcHasher.Cli.Import;
using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Tuning;
using Identity.PhcHasher.Cli.Undoing;
using Identity.PhcHasher.Cli.Upgrading;

namespace Identity.PhcHasher.Cli;

internal static class CommandList
{
    /// <summary>In the order in which the help shows them.</summary>
    public static ToolCommand[] Create() =>
    [
        new HashCommand(),
        new VerifyCommand(),
        new InspectCommand(),
        new IdentifyCommand(),
        new KeygenCommand(),
        new CalibrateCommand(),
        new BenchmarkCommand(),
        new AuditCommand(),
        new WrapCommand(),
        new RotateCommand(),
        new ImportCommand(),
        new UndoCommand(),
    ];
}
