using System.Text.Json.Serialization;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The result, and the shape of <c>--json</c>. In a preview the counts are what a run would give.</summary>
internal sealed class ImportResult
{
    public required bool Applied { get; init; }

    /// <summary>The kind of file, or the provider of the old database.</summary>
    public required string Source { get; init; }

    public required string Encoding { get; init; }

    /// <summary>The sum of the next three.</summary>
    public long Rows { get; set; }

    public long Imported { get; set; }

    public long Existing { get; set; }

    public long Refused { get; set; }

    /// <summary>This and the counts below are of the imported users.</summary>
    public long WithoutPassword { get; set; }

    public long Disabled { get; set; }

    public long Unconfirmed { get; set; }

    /// <summary>Names that Identity's default validator refuses.</summary>
    public long InvalidNames { get; set; }

    /// <summary>Passwords by the format that the source has them in.</summary>
    public SortedDictionary<string, long> Formats { get; } = new(StringComparer.Ordinal);

    /// <summary>The path of the report, if one was written.</summary>
    public string? Report { get; set; }

    /// <summary>The system that the columns were recognized as. This and what follows is left out if empty.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Producer { get; init; }

    /// <summary>Rows and entries of the source that are not users, by what they are.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public SortedDictionary<string, long>? Skipped { get; set; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string[]? UnusedColumns { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public GroupedColumn[]? Groups { get; set; }

    /// <summary>Imported users who had a second factor. Its key is not imported.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long SecondFactors { get; set; }
}
