namespace Identity.PhcHasher.Cli.Identify;

internal static class LegacySections
{
    /// <summary>The sections of one format. Its name may be written with underscores, or without hyphens.</summary>
    public static LegacyFormatOptions[] SectionsOf(this PhcPasswordHasherOptions options, string format) =>
        [.. options.Legacy.Where(section => Names(section.Key, format)).Select(section => section.Value)];

    public static bool Allows(this PhcPasswordHasherOptions options, string format) =>
        options.AllowedFormats.Count == 0 || options.AllowedFormats.Any(spelling => Names(spelling, format));

    private static bool Names(string spelling, string format) =>
        spelling.Replace("_", "").Replace("-", "").Equals(format.Replace("-", ""), StringComparison.OrdinalIgnoreCase);
}
