using System.CommandLine;

namespace Identity.PhcHasher.Cli.Shell;

internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <summary>Shell lines for the end of the help. The tests run them.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    public abstract Task<ExitCode> RunAsync(Invocation run);
}
