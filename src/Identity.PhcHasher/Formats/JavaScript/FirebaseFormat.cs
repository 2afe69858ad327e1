using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Recipes;

namespace Identity.PhcHasher.Formats;

/// <summary><c>$firebase-scrypt$salt$hash</c>: the two fields of a Firebase export, joined.</summary>
internal static class FirebaseFormat
{
    private const string Prefix = "$firebase-scrypt$";

    public static FormatDefinition Definition { get; } = new("firebase", stored => stored.HasPrefix(Prefix), Configure)
    {
        OnByDefault = false,
        Settings = ["SignerKey", "SaltSeparator", "Rounds", "MemCost"],
    };

    private static Parser Configure(FormatSettings settings)
    {
        var (signerKey, separator) = (settings.Secret("SignerKey"), settings.Secret("SaltSeparator", mayBeEmpty: true));
        var (blockSize, logN) = (settings.Number("Rounds"), settings.Number("MemCost", maximum: 30));
        return stored =>
        {
            var fields = Field.Split(stored[Prefix.Length..], '$', 2);
            var salt = Base64Dialect.StandardOrUrl.Decode(fields[0], "the salt");
            var digest = Base64Dialect.StandardOrUrl.Decode(fields[1], "the digest");
            var function = new FirebaseFunction(logN, blockSize, salt, separator, signerKey);
            return [new(function, digest) { AssumedSettings = ["Rounds", "MemCost"] }];
        };
    }
}
