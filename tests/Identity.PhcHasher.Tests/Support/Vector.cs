using System.Text.Json;

namespace Identity.PhcHasher.Tests.Support;

/// <summary>A hash that other software wrote, and whether that software accepts the password.</summary>
internal sealed record Vector(
    string Id,
    string Format,
    string Password,
    string Hash,
    bool Match,
    Dictionary<string, JsonElement> Secrets,
    string Note)
{
    public static IReadOnlyList<Vector> All { get; } =
    [
        .. Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Vectors"), "*.jsonl").Order()
            .SelectMany(File.ReadLines)
            .Select(line => JsonSerializer.Deserialize<Vector>(line, JsonSerializerOptions.Web)),
    ];

    public static TheoryData<string> ReadableFormats => [.. All.Select(row => row.Format).Distinct()];

    /// <summary>All that the configuration contract says a row needs.</summary>
    public string[] Settings =>
    [
        "AllowPlaintext=true",
        $"Legacy:{Format}:Enabled=true",
        .. (Secrets ?? []).Select(secret => $"Legacy:{Format}:{secret.Key}={secret.Value}"),
        .. Note?.StartsWith("quirk:", StringComparison.Ordinal) == true
            ? [$"Legacy:{Format}:Quirks:0={Note["quirk:".Length..].Split(' ', ';')[0]}"]
            : Array.Empty<string>(),
    ];

    public static Vector Named(string id) => All.Single(row => row.Id == id);

    /// <summary>The rows of a format, each with an application that is configured for it.</summary>
    public static IEnumerable<(Vector Row, App App)> Of(string format, params string[] moreSettings)
    {
        foreach (var rows in All.Where(row => row.Format == format).GroupBy(row => string.Join('\n', row.Settings)))
        {
            using var app = new App([.. rows.First().Settings, .. moreSettings]);
            foreach (var row in rows)
            {
                yield return (row, app);
            }
        }
    }
}
