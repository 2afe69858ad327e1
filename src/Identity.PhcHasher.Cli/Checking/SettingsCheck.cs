using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Settings;

namespace Identity.PhcHasher.Cli.Checking;

/// <summary>What import, wrap and rotate ask about the settings, in a preview and before they write.</summary>
internal static class SettingsCheck
{
    public const string ReadOnly =
        "ReadOnly is on, which keeps every row readable without this package. This run writes hashes that other code "
        + "may not read, so those users could sign in only with this package. Turn ReadOnly off first.";

    /// <inheritdoc cref="PepperCheck.RunAsync"/>
    public static async Task<List<string>> RunAsync(Database database, UserTable table, ConfiguredHasher hasher)
    {
        var warnings = await new PepperCheck(database, table, hasher).RunAsync();
        return hasher.Options.ReadOnly ? [ReadOnly, .. warnings] : warnings;
    }
}
