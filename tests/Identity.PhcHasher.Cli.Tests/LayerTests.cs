using System.Text.RegularExpressions;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests;

/// <summary>Each folder of the tool is one namespace, so the source shows which folders it uses.</summary>
public sealed class LayerTests
{
    private const string Namespace = "Identity.PhcHasher.Cli";

    private static readonly string Root = Path.Combine(Repository.Root, "src", Namespace);

    private static readonly Dictionary<string, string[]> Sources = Directory.GetDirectories(Root)
        .Where(folder => Path.GetFileName(folder) is not ("bin" or "obj"))
        .ToDictionary(
            folder => Path.GetFileName(folder),
            folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories));

    [Fact]
    public void No_folder_depends_on_itself_through_others()
    {
        var uses = Sources.Keys.ToDictionary(folder => folder, UsedBy);
        Assert.Contains("Shell", uses["Settings"]);

        // What is left after taking away, again and again, the folders that use none of the rest, holds a cycle.
        while (uses.Keys.FirstOrDefault(folder => !uses[folder].Any(uses.ContainsKey)) is { } lowest)
        {
            uses.Remove(lowest);
        }

        Assert.Empty(uses.Select(folder => $"{folder.Key} uses {string.Join(", ", folder.Value)}"));
    }

    [Fact]
    public void The_shell_uses_no_other_folder() => Assert.Empty(UsedBy("Shell"));

    [Fact]
    public void No_folder_uses_the_list_of_commands_above_it() => Assert.All(
        Sources.Values.SelectMany(files => files),
        file => Assert.DoesNotMatch(@"\b(CommandList|Tool)\.[A-Z]", File.ReadAllText(file)));

    private static string[] UsedBy(string folder)
    {
        var text = string.Concat(Sources[folder].Select(File.ReadAllText));
        return [.. Sources.Keys.Where(other => other != folder && Regex.IsMatch(text, Mention(other)))];
    }

    // A using directive, or a type's name behind the folder's.
    private static string Mention(string folder) => $@"\bCli\.{folder}\b|(?<![\w.]){folder}\."
        + $@"({string.Join('|', Sources[folder].Select(Path.GetFileNameWithoutExtension))})\b";
}
