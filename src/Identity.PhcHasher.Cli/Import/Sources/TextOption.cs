using System.CommandLine;

namespace Identity.PhcHasher.Cli.Import;

internal static class TextOption
{
    public static Option<string> Create(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };
}
