using System.Security.Cryptography;
using System.Text;
using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Formats;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Recipes;

namespace Identity.PhcHasher.Pepper;

/// <summary>
/// The <c>pep1-</c> format: a digest under AES-256-GCM, with all that comes before it as associated data.
/// Opening gives back the very string that was sealed.
/// </summary>
internal static class PepperSeal
{
    /// <summary>The most characters that sealing adds to a PHC string that has parameters.</summary>
    public const int MaxGrowth = 58;

    private const int NonceLength = 12;
    private const int TagLength = 16;
    private const int OpaqueSaltLength = 8;
    private const string BcryptIdPrefix = "bcrypt-2";

    private static PhcEnvelope Envelope => PhcEnvelope.Pepper;

    /// <param name="stored">A string that the catalog reads, without a pepper.</param>
    /// <param name="keys">The keys.</param>
    /// <param name="keyId">One of their ids; null leaves the string as it is.</param>
    public static string Close(string stored, PepperKeySet keys, string? keyId)
    {
        if (keyId is null)
        {
            return stored;
        }

        var inner = AsPhc(stored);
        var box = new byte[NonceLength + inner.Hash.Length + TagLength];
        var header = Encoding.ASCII.GetBytes(Envelope.Close(inner, keyId, box).Header());
        RandomNumberGenerator.Fill(box.AsSpan(..NonceLength));
        using var aes = new AesGcm(keys.FindCipherKey(keyId)!, TagLength);
        var parts = box.AsSpan();
        aes.Encrypt(parts[..NonceLength], inner.Hash.Span, parts[NonceLength..^TagLength], parts[^TagLength..], header);
        return Envelope.Close(inner, keyId, box).ToString();
    }

    public static (PhcString Sealed, string KeyId) Parse(string stored)
    {
        var phc = PhcString.Parse(stored);
        var keyId = Envelope.ValueOf(phc);
        MalformedHashException.ThrowUnless(PepperKeySet.IsId(keyId), $"the key id is not {PepperKeySet.IdRule}");
        MalformedHashException.ThrowUnless(phc.Hash.Length > NonceLength + TagLength, "the sealed digest is cut short");
        return (phc, keyId);
    }

    /// <summary>Null when the key is not the one that sealed it, or the string was changed since.</summary>
    public static string? TryOpen(PhcString phc, byte[] cipherKey)
    {
        var box = phc.Hash.Span;
        using var digest = new SecretBytes(box.Length - NonceLength - TagLength);
        using var aes = new AesGcm(cipherKey, TagLength);
        try
        {
            var header = Encoding.ASCII.GetBytes(phc.Header());
            aes.Decrypt(box[..NonceLength], box[NonceLength..^TagLength], box[^TagLength..], digest.Span, header);
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }

        return FromPhc(Envelope.Open(phc, digest.Span));
    }

    private static PhcString AsPhc(string stored)
    {
        var native = stored.HasPrefix("$2a$", "$2b$", "$2y$") ? TryBcryptAsPhc(stored)
            : stored.HasPrefix("$argon2", "$scrypt$", "$pbkdf2", "$bcrypt$") || PhcEnvelope.Wrap.Marks(stored)
                ? PhcString.TryParse(stored, out var phc) ? phc : null
                : null;
        return native is not null && Envelope.Fits(native) && FromPhc(native) == stored
            ? native
            : new(
                PhcAlgorithms.OpaqueId, null, [], RandomNumberGenerator.GetBytes(OpaqueSaltLength), Field.Text(stored));
    }

    private static PhcString? TryBcryptAsPhc(string stored)
    {
        try
        {
            var (recipe, digest) = BcryptFormat.Parse(stored)[0];
            var cost = PhcString.Parameter("r", ((BcryptFunction)recipe.Function).Log2Rounds);
            return new(BcryptIdPrefix + stored[2], null, [cost], recipe.Salt, digest);
        }
        catch (MalformedHashException)
        {
            // An application's own format may borrow the prefix.
            return null;
        }
    }

    private static string FromPhc(PhcString inner) =>
        inner.Id == PhcAlgorithms.OpaqueId ? Encoding.UTF8.GetString(inner.Hash.Span)
        : inner.Id.HasPrefix(BcryptIdPrefix)
            ? BcryptFormat.Write(new(inner.Id[^1], inner.GetNumber("r"), inner.Salt.ToArray()), inner.Hash.Span)
        : inner.ToString();
}
