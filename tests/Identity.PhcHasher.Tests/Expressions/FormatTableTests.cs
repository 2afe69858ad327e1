using System.Text.Json.Nodes;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Tests.Expressions;

/// <summary>
/// Only the origin "library" confirms a format: the system's own code ran. An example from its manual does not, and
/// neither does a third party's package.
/// </summary>
public sealed class FormatTableTests
{
    private static readonly string[] Manual = File.ReadAllLines($"{Repository.Root}/docs/formats.md");

    private static readonly Dictionary<string, string[]> OwnCodeByFormat = Directory
        .GetFiles(Path.Combine(AppContext.BaseDirectory, "Vectors"), "*.jsonl")
        .SelectMany(File.ReadLines)
        .Select(line => JsonNode.Parse(line))
        .Where(row => row["origin"] is not null && row["damage"] is null)
        .GroupBy(row => (string)row["format"])
        .ToDictionary(rows => rows.Key, rows => rows.Where(Confirms).Select(row => (string)row["producer"]).ToArray());

    [Fact]
    public void The_manual_marks_each_format_that_has_no_hash_from_its_real_producer()
    {
        Assert.NotEmpty(OwnCodeByFormat);
        Assert.All(OwnCodeByFormat, format => Assert.Equal(format.Value is [], LineOf(format.Key).Contains('†')));
    }

    [Fact]
    public void Each_confirmed_format_names_a_version_that_wrote_a_row() => Assert.All(
        OwnCodeByFormat.Where(format => format.Value is not []),
        format =>
        {
            var version = LineOf(format.Key).Split('|')[^2].Trim();

            Assert.Matches("[0-9]", version);
            Assert.Contains(format.Value, name => $"{name} ".StartsWith($"{version} ", StringComparison.Ordinal));
        });

    [Fact]
    public void The_readme_gives_both_counts()
    {
        var readme = File.ReadAllText($"{Repository.Root}/README.md");

        Assert.Contains($"[{OwnCodeByFormat.Count} formats]", readme);
        Assert.Contains($"For {OwnCodeByFormat.Count(format => format.Value is not [])} of them", readme);
    }

    private static bool Confirms(JsonNode row) => (string)row["origin"] == "library" && (bool)row["match"];

    private static string LineOf(string format) =>
        Manual.Single(line => line.StartsWith($"| `{format}` |", StringComparison.Ordinal));
}
