using Identity.PhcHasher.Cli.Hashes;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli;

/// <summary>The commands that work on hashes, one at a time or a table of them.</summary>
internal static class HashCommands
{
    public static ToolCommand[] Create() => [new KeygenCommand()];
}
