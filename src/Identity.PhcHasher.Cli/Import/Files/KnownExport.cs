namespace Identity.PhcHasher.Cli.Import;

/// <summary>What is known of a system's export beyond the names of its columns.</summary>
/// <param name="Mapping">As <c>--map</c> would give it, which outranks it.</param>
/// <param name="FallbackName">The column that names a user who has neither name nor email.</param>
internal sealed record KnownExport(Dictionary<UserField, string> Mapping, string? FallbackName = null)
{
    /// <summary>Columns that are read by way of others, and so do not count as left out.</summary>
    public string[] Containers { get; init; } = [];

    public static KnownExport None { get; } = new([]);

    /// <summary>Anonymous and phone users have no email.</summary>
    public static KnownExport Firebase { get; } = new(
        new() { [UserField.Hash] = "$firebase-scrypt$[salt]$[passwordHash]" }, FallbackName: "localId");
}
