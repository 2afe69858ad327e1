using System.Text.Json.Nodes;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Tests.Expressions;

public sealed class FormatTableTests
{
    [Fact]
    public void The_manual_marks_each_format_that_has_no_hash_from_its_real_producer()
    {
        var table = File.ReadAllLines($"{Repository.Root}/docs/formats.md");
        var formats = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Vectors"), "*.jsonl")
            .SelectMany(File.ReadLines)
            .Select(line => JsonNode.Parse(line))
            .Where(row => row["origin"] is not null && row["damage"] is null)
            .ToLookup(row => (string)row["format"], row => (string)row["origin"]);

        Assert.NotEmpty(formats);
        Assert.All(formats, format => Assert.Equal(
            format.All(origin => origin == "reimplemented"),
            table.Single(line => line.StartsWith($"| `{format.Key}` |", StringComparison.Ordinal)).Contains('†')));
    }
}
