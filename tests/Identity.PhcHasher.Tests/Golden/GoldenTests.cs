using System.Text.Json;
using Identity.PhcHasher.Recipes;
using Identity.PhcHasher.Tests.Support;
using Identity.PhcHasher.Wrapping;

namespace Identity.PhcHasher.Tests.Golden;

/// <summary>
/// Strings as each release stored them. Rows may be added. One that fails is a user locked out: mend the code, and
/// never change or regenerate the row.
/// </summary>
public sealed class GoldenTests
{
    private static readonly Row[] Rows =
    [
        .. Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Golden"), "*.jsonl")
            .SelectMany(File.ReadLines)
            .Select(line => JsonSerializer.Deserialize<Row>(line, JsonSerializerOptions.Web)),
    ];

    [Fact]
    public void Every_stored_string_still_opens() => Assert.All(Rows, row =>
    {
        using var app = row.Open();

        Assert.True(app.Service.Verify(row.Hash, row.Password).IsMatch, row.Name);
        Assert.Equal(PasswordVerdict.WrongPassword, app.Verdict(row.Hash, "wrong" + row.Password));
    });

    [Fact]
    public void Every_algorithm_is_still_spelled_the_same() => Assert.All(HashAlgorithms.All, algorithm =>
    {
        var row = Rows.Single(row => row.Name == algorithm);
        using var app = App.AtRealCost($"Algorithm={algorithm}");

        var salt = app.Service.Inspect(row.Hash).Salt.ToArray();

        Assert.Equal(row.Hash, app.Service.Hash(row.Password, new() { Salt = salt }));
    });

    [Fact]
    public void The_rows_cover_every_function_and_step_that_a_wrapped_hash_can_hold()
    {
        var recipes = Rows.Where(row => row.Hash.StartsWith("$wrap1-", StringComparison.Ordinal)).SelectMany(row =>
        {
            using var app = row.Open();
            return WrapFormat.Parse(row.Hash, app.Service.Settings.Formats).Readings.Select(reading => reading.Recipe);
        }).ToList();

        Assert.Equal(
            Enum.GetValues<FunctionCode>().Length, recipes.DistinctBy(recipe => recipe.Function.GetType()).Count());
        Assert.Equal(
            Enum.GetValues<StepKind>().Where(kind => kind.IsStorable()),
            recipes.SelectMany(recipe => recipe.Steps).Select(step => step.Kind).Distinct().Order());
    }

    private sealed record Row(string Name, string[] Settings, string Password, string Hash)
    {
        public App Open() => new(builder => builder.AddFormat<DemoAlgorithm>(), Settings);
    }
}
