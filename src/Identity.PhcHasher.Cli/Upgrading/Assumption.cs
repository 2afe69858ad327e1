namespace Identity.PhcHasher.Cli.Upgrading;

/// <summary>A format whose reading depends on settings that wrapping makes permanent.</summary>
/// <param name="Format">The format.</param>
/// <param name="Settings">The configuration keys, with commas between.</param>
internal sealed record Assumption(string Format, string Settings)
{
    public const string Separator = ", ";

    public string Warning =>
        $"wrapping {Format} hashes makes the current or default value of {Settings} permanent, and a wrong value "
        + "locks these users out. --check-user tests it with one user's password.";

    /// <summary>Null if the hash depends on no such setting.</summary>
    public static Assumption? Of(HashInfo info) =>
        info.AssumedSettings.Count == 0 ? null : new(info.Format!, string.Join(Separator, info.AssumedSettings));
}
