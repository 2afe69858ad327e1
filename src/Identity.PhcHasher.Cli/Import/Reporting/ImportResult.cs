namespace Identity.PhcHasher.Cli.Import;

/// <summary>The result, and the shape of <c>--json</c>. In a preview the counts are what a run would give.</summary>
internal sealed class ImportResult
{
    public required bool Applied { get; init; }

    /// <summary>The kind of file.</summary>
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

    /// <summary>Passwords by the format that the file has them in.</summary>
    public SortedDictionary<string, long> Formats { get; } = new(StringComparer.Ordinal);

    /// <summary>The path of the report, if one was written.</summary>
    public string? Report { get; set; }
}
