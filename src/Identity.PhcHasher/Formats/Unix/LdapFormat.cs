using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Recipes;

namespace Identity.PhcHasher.Formats;

/// <summary>
/// <c>{SSHA}</c> and its kin: base64 of the digest and any salt. <c>{CRYPT}</c> holds a crypt(3) string.
/// </summary>
internal static class LdapFormat
{
    private const string Crypt = "{CRYPT}";

    private static readonly (string Prefix, DigestAlgorithm Digest, bool Salted)[] Schemes =
    [
        .. from digest in DigestAlgorithm.All
           from salted in (bool[])[false, true]
           let name = digest == DigestAlgorithm.Sha1 ? "sha" : digest.Name
           select ((salted ? "{s" : "{") + name + "}", digest, salted),
    ];

    public static FormatDefinition Definition { get; } = FormatDefinition.Of(
        "ldap",
        stored => stored[0] == '{' && (Starts(stored, Crypt) || Schemes.Any(scheme => Starts(stored, scheme.Prefix))),
        stored => Starts(stored, Crypt) ? ParseCrypt(stored[Crypt.Length..]) : [ParseDigest(stored)]);

    public static Reading ParseDigest(string stored)
    {
        var (prefix, algorithm, salted) = Schemes.FirstOrDefault(scheme => Starts(stored, scheme.Prefix));
        var bytes = Field.Base64(
            stored.AsSpan((prefix ?? throw new UnsupportedHashException("its LDAP scheme is not supported")).Length),
            "the digest");
        MalformedHashException.ThrowUnless(
            !salted || bytes.Length > algorithm.Size, "the salt is missing: it may be cut short");
        return salted
            ? new(new DigestFunction(algorithm), bytes[..algorithm.Size], InputStep.Append(bytes[algorithm.Size..]))
            : new Reading(new DigestFunction(algorithm), bytes).OfLength(algorithm.Size);
    }

    private static Reading[] ParseCrypt(string crypt) =>
        ShaCryptFormat.Definition.Resembles(crypt) ? [ShaCryptFormat.Parse(crypt)]
        : Md5CryptFormat.Definition.Resembles(crypt) ? [Md5CryptFormat.Parse(crypt)]
        : BcryptFormat.Definition.Resembles(crypt) ? BcryptFormat.Parse(crypt)
        : crypt.HasPrefix("$7$") ? [ScryptFormat.Parse(crypt)]
        : throw new UnsupportedHashException(
            YescryptFormat.Definition.Resembles(crypt) ? YescryptFormat.Cause : "its crypt scheme is not supported");

    // Directory servers ignore the case of the scheme.
    private static bool Starts(string stored, string prefix) =>
        stored.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
}
