namespace Identity.PhcHasher.Cli.Import;

/// <summary>An unread column that divides the users into a few groups, the largest first.</summary>
internal sealed record GroupedColumn(string Column, GroupedValue[] Values);

/// <param name="Value">Null if it may be a secret.</param>
/// <param name="Rows">How many rows have it.</param>
internal sealed record GroupedValue(string? Value, long Rows);
