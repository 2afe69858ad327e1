namespace Identity.PhcHasher.Cli.Shell;

/// <summary>Ends the command with exit code 2. The message is printed, so it must hold no secret.</summary>
internal sealed class ToolException(string message) : Exception(message);
