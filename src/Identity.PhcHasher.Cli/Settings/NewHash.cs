namespace Identity.PhcHasher.Cli.Settings;

internal static class NewHash
{
    /// <summary>The length of a new hash, pepper included, found without the time and memory of making one.</summary>
    public static int Length(AppSettings settings)
    {
        // Wrapping a password that is stored as plain text simply hashes it.
        using var hasher = settings.CreateHasher(options =>
        {
            (options.AllowPlaintext, options.Pepper.Required) = (true, false);
            options.Legacy.Clear();
            options.AllowedFormats.Clear();
        });
        return hasher.Service.PreviewWrap("{noop}password").Length;
    }
}
