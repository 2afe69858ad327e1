namespace Identity.PhcHasher.Cli.Shell;

internal static class Durations
{
    public static string Describe(double seconds) => seconds switch
    {
        < 1 => "under a second",
        < 120 => $"{seconds:0} s",
        < 2 * 3600 => $"{seconds / 60:0} min",
        < 48 * 3600 => $"{seconds / 3600:0.#} h",
        _ => $"{seconds / 86400:0.#} days",
    };
}
