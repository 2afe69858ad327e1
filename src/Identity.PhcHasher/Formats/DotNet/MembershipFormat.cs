using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Recipes;

namespace Identity.PhcHasher.Formats;

/// <summary>
/// ASP.NET Membership's <c>value|format|salt</c>. The algorithm is not stored, so unless it is configured both
/// that fit the digest's length are tried, the plain and the keyed.
/// </summary>
internal static class MembershipFormat
{
    private static readonly (string Name, DigestAlgorithm Digest, bool Keyed)[] Algorithms =
    [
        .. DigestAlgorithm.All.Select(digest => (digest.Name.ToUpperInvariant(), digest, false)),
        .. DigestAlgorithm.All.Skip(1).Select(digest => ("HMAC" + digest.Name.ToUpperInvariant(), digest, true)),
    ];

    public static FormatDefinition Definition { get; } = new("aspnet-membership", Resembles, Configure)
    {
        Settings = ["HashAlgorithm"],
    };

    private static bool Resembles(string stored) =>
        stored.LastIndexOf('|') is >= 2 and var bar && stored[bar - 2] == '|' && char.IsAsciiDigit(stored[bar - 1]);

    private static Parser Configure(FormatSettings settings)
    {
        var names = settings.Choices("HashAlgorithm", [.. Algorithms.Select(algorithm => algorithm.Name)]);
        return stored =>
        {
            // A plaintext value may itself hold bars.
            var bar = stored.LastIndexOf('|');
            var value = stored[..(bar - 2)];
            var salt = Field.Base64(stored.AsSpan(bar + 1), "the salt");
            return stored[bar - 1] switch
            {
                '0' => [Reading.OfPlaintext(value, StepKind.TrimUnicode) with { AssumedSettings = [] }],
                '1' => Hashed(Field.Base64(value, "the digest"), salt, names),
                _ => throw new UnsupportedHashException("the password is encrypted under the old site's machine key"),
            };
        };
    }

    private static Reading[] Hashed(byte[] digest, byte[] salt, string[] names)
    {
        var fitting = Array.FindAll(Algorithms, algorithm => algorithm.Digest.Size == digest.Length);
        var allowed = Array.FindAll(fitting, algorithm => names.Length == 0 || names.Contains(algorithm.Name));
        string[] assumed = allowed.Length < fitting.Length ? ["HashAlgorithm"] : [];
        Reading[] readings =
        [
            .. allowed
                .Select(algorithm => algorithm.Keyed
                    ? new Reading(new HmacFunction(algorithm.Digest, FillKey(salt, algorithm.Digest)), digest)
                    : new Reading(new DigestFunction(algorithm.Digest), digest, InputStep.Prepend(salt)))
                .Select(reading => reading.After(StepKind.TrimUnicode, StepKind.Utf16) with { AssumedSettings = assumed }),
        ];
        MalformedHashException.ThrowUnless(
            readings.Length > 0,
            "the digest's length fits no algorithm that Legacy:aspnet-membership:HashAlgorithm allows");
        return readings;
    }

    private static byte[] FillKey(byte[] salt, DigestAlgorithm digest)
    {
        using var key = SecretBytes.Cycle(salt, digest.BlockSize);
        return key.Span.ToArray();
    }
}
