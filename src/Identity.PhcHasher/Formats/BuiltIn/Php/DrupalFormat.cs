using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Formats;

/// <summary>Drupal's <c>$S$</c>. A leading <c>U</c> marks a hash of Drupal 6's MD5 hex.</summary>
internal static class DrupalFormat
{
    public static FormatDefinition Definition { get; } = FormatDefinition.Of(
        "drupal",
        stored => stored.HasPrefix("$S$", "U$S$", "U$P$", "U$H$"),
        stored =>
        [
            stored[0] == 'U'
                ? PhpassFormat.Parse(stored[1..]).After(InputStep.Digest(DigestAlgorithm.Md5), StepKind.Hex)
                : PhpassFormat.Parse(stored).After(InputStep.IfAtMost(512)),
        ]) with
    {
        Extras = (own, _) => LoginForms.Trimmed(own),
    };
}
