using Identity.PhcHasher.Cli.Import;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli;

internal static class CommandList
{
    /// <summary>In the order in which the help shows them.</summary>
    public static ToolCommand[] Create() =>
    [
        .. HashCommands.Create(),
        new ImportCommand(),
    ];
}
