namespace Identity.PhcHasher.Cli.Databases;

internal enum ColumnKind
{
    Other,
    Text,
    Binary,
    Integer,
    Guid,
    Boolean,
}

/// <summary>What the database's catalog says of a column.</summary>
/// <param name="Name">As the catalog spells it.</param>
/// <param name="Type">The type's name, in lower case and without a length.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="MaxLength">In characters, or in bytes if it is binary; null if there is no limit.</param>
/// <param name="IsNullable">Whether it takes null.</param>
/// <param name="HasDefault">Whether the database fills it in: by a default, a sequence or a formula.</param>
/// <param name="IsUnique">Whether a unique index covers this column alone, and all rows.</param>
internal sealed record ColumnFacts(
    string Name, string Type, ColumnKind Kind, long? MaxLength, bool IsNullable, bool HasDefault, bool IsUnique)
{
    /// <summary>Its default as the catalog spells it. Null for none, and for the database's own counter.</summary>
    public string? Default { get; init; }

    /// <summary>Null unless the database would silently replace some characters.</summary>
    public CodePage? CodePage { get; init; }

    public bool CanBeHash => Kind is ColumnKind.Text or ColumnKind.Binary;

    /// <summary>Times and floats may not come back from the driver as the database holds them.</summary>
    public bool CanBeId => Kind is not (ColumnKind.Other or ColumnKind.Boolean) || Type is "numeric" or "decimal";

    public bool Fits(int length) => MaxLength is not { } limit || length <= limit;

    /// <summary>False if the database would store other characters than these, without an error.</summary>
    public bool CanHold(string text) => CodePage?.CanHold(text) ?? true;

    /// <summary>Whether what was read is what was written, apart from the padding of a fixed-width type.</summary>
    public bool Holds(string? read, string? written) => Type is "char" or "nchar" or "bpchar" or "binary"
        ? read?.TrimEnd(' ', '\0') == written?.TrimEnd(' ', '\0')
        : read == written;
}
