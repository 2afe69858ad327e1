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

/// <summary>What the database's catalogue says of a column.</summary>
/// <param name="Name">As the catalogue spells it.</param>
/// <param name="Type">The type's name, in lower case and without a length.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="MaxLength">In characters, or in bytes if it is binary; null if there is no limit.</param>
/// <param name="IsNullable">Whether it takes null.</param>
/// <param name="HasDefault">Whether the database fills it in: by a default, a sequence or a formula.</param>
/// <param name="IsUnique">Whether a unique index covers this column alone, and all rows.</param>
internal sealed record ColumnFacts(
    string Name, string Type, ColumnKind Kind, long? MaxLength, bool IsNullable, bool HasDefault, bool IsUnique)
{
    public bool Fits(int length) => MaxLength is not { } limit || length <= limit;
}
