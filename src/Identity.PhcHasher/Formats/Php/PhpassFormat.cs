using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Recipes;

namespace Identity.PhcHasher.Formats;

/// <summary><c>$P$</c> (WordPress) or <c>$H$</c> (phpBB), a cost character, 8 of salt, and the digest.</summary>
internal static class PhpassFormat
{
    public static FormatDefinition Definition { get; } = FormatDefinition.Of(
        "phpass",
        stored => stored.HasPrefix("$P$", "$H$"),
        stored => stored[1] == 'P' ? WordPressFormat.WithAndWithoutSlashes(Parse(stored)) : [Parse(stored)]);

    /// <summary>Also reads Drupal's <c>$S$</c>, which has the same layout.</summary>
    public static Reading Parse(string stored)
    {
        MalformedHashException.ThrowUnless(stored.Length > 12, "the digest is missing: it may be cut short");
        var function = new PhpassFunction(
            stored[1] == 'S' ? DigestAlgorithm.Sha512 : DigestAlgorithm.Md5,
            Crypt64.DecodeNumber(stored.AsSpan(3, 1), "the cost"),
            Field.Text(stored[4..12]));
        return new(function, Crypt64.AsAscii(stored.AsSpan(12), function.Length, "the digest"));
    }
}
