using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Formats;

/// <summary>
/// What a system's login did to a password before it was hashed, as <see cref="FormatDefinition.Extras"/>. Each is
/// run only for a password that it changes.
/// </summary>
internal static class LoginForms
{
    public static Reading[] Trimmed(Reading[] own) => IfChanged(own, StepKind.TrimPhp);

    public static Reading[] Invision(Reading[] own) => IfChanged(own, StepKind.TrimPhp, StepKind.EscapeInvision);

    // A script on the login page made the inner MD5, so the forum's own character set plays no part.
    public static Reading[] VBulletin(Reading[] own) => IfChanged(own, StepKind.TrimPhp, StepKind.Latin1OrEntities);

    public static Reading[] Phpbb(Reading[] own)
    {
        InputStep[] normalize = UnicodeNormalizer.IsAvailable ? [StepKind.Nfc] : [];
        var fromPhpbb2 = Array.FindAll(own, reading => StartsWithDigest(reading.Recipe));
        return
        [
            .. IfChanged(own, [StepKind.TrimPhp, StepKind.EscapeHtml, .. normalize]),
            .. IfChanged(fromPhpbb2, StepKind.AddSlashes),
            .. IfChanged(fromPhpbb2, StepKind.AddSlashes, StepKind.Windows1252),
        ];
    }

    private static bool StartsWithDigest(Recipe recipe) =>
        recipe is { Function: DigestFunction } or { Steps: [{ Kind: StepKind.Digest }, ..] };

    private static Reading[] IfChanged(Reading[] readings, params InputStep[] steps) =>
        Array.ConvertAll(readings, reading => reading.After([.. steps, StepKind.IfChanged]));
}
