using System.Buffers.Text;
using System.Security.Cryptography;
using Identity.PhcHasher.Kdf;

namespace Identity.PhcHasher.Recipes;

/// <summary>One transformation of the password before a function sees it.</summary>
internal sealed record InputStep(StepKind Kind, int Number = 0, byte[]? Data = null, Secret? Secret = null)
{
    public static implicit operator InputStep(StepKind kind) => new(kind);

    public static InputStep Prepend(byte[] data) => new(StepKind.Prepend, Data: data);

    public static InputStep Append(byte[] data) => new(StepKind.Append, Data: data);

    public static InputStep Prepend(Secret secret) => new(StepKind.PrependSecret, Secret: secret);

    public static InputStep Append(Secret secret) => new(StepKind.AppendSecret, Secret: secret);

    public static InputStep Digest(DigestAlgorithm digest) => new(StepKind.Digest, digest.Code);

    public static InputStep Hmac(DigestAlgorithm digest, byte[] key) => new(StepKind.Hmac, digest.Code, key);

    public static InputStep IfAtMost(int bytes) => new(StepKind.IfAtMost, bytes);

    /// <returns>False when the recipe does not apply to this password.</returns>
    public bool Apply(PasswordInput input)
    {
        var bytes = input.Bytes;
        var data = Secret?.Value ?? Data ?? [];
        return Kind switch
        {
            StepKind.Prepend or StepKind.PrependSecret =>
                input.Become(SecretBytes.Join(data, bytes), data.Length + input.Significant),
            StepKind.Append or StepKind.AppendSecret => input.Become(SecretBytes.Join(bytes, data), input.Significant),
            StepKind.Digest or StepKind.Hmac => input.Become(Hash(data, bytes), significant: 0),
            StepKind.Hex => input.Become(ToHex(bytes)),
            StepKind.Base64 => input.Become(ToBase64(bytes)),
            StepKind.Utf16 => input.Become(TextTransforms.ToUtf16(bytes)),
            StepKind.Latin1 => !TextTransforms.ExceedsLatin1(bytes) && input.Become(TextTransforms.LowBytes(bytes)),
            StepKind.LowBytes =>
                input.Become(TextTransforms.LowBytes(bytes), folded: TextTransforms.ExceedsLatin1(bytes)),
            StepKind.TrimUnicode => Keep(input, TextTransforms.TrimUnicode(bytes)),
            StepKind.TrimPhp => Keep(input, bytes.Trim(" \t\n\r\v\0"u8)),
            StepKind.AddSlashes => input.Become(TextTransforms.AddSlashes(bytes)),
            StepKind.EscapeHtml => input.Become(TextTransforms.EscapeHtml(bytes)),
            StepKind.StopAtNul => Keep(input, bytes.Contains((byte)0) ? bytes[..bytes.IndexOf((byte)0)] : bytes),
            StepKind.IfAtMost => bytes.Length <= Number,
            StepKind.IfChanged => !CryptographicOperations.FixedTimeEquals(bytes, input.Password),
            _ => ApplyBcryptKey(input),
        };
    }

    private bool ApplyBcryptKey(PasswordInput input)
    {
        var bytes = input.Bytes;
        return Kind switch
        {
            StepKind.BcryptUnterminated =>
                input.Become(SecretBytes.Cycle(bytes, BcryptCore.KeyLength), bytes.Length, IsRepetition(bytes)),
            StepKind.BcryptSignExtended => !System.Text.Ascii.IsValid(bytes)
                && input.Become(BcryptKey.SignExtended(bytes), folded: true),
            StepKind.BcryptWrappedAround =>
                input.Become(BcryptKey.WrappedAround(bytes, revisionA: Number == 'a'), folded: true),
            StepKind.BcryptUtf16Units => !System.Text.Ascii.IsValid(bytes)
                && TextTransforms.WithUnits(bytes, BcryptKey.FromUtf16Units) is { } key
                && input.Become(key, bytes.Length, TextTransforms.ExceedsLatin1(bytes)),
            _ => throw new InvalidOperationException($"Step {Kind} has no implementation."),
        };
    }

    private static bool Keep(PasswordInput input, ReadOnlySpan<byte> part) =>
        input.Become(SecretBytes.Join(part), folded: part.Length != input.Bytes.Length);

    // Without a terminator, "abab" and "ab" give the same key.
    private static bool IsRepetition(ReadOnlySpan<byte> bytes)
    {
        for (var period = 1; period <= Math.Min(bytes.Length, BcryptCore.KeyLength) / 2; period++)
        {
            if (bytes.Length % period == 0
                && CryptographicOperations.FixedTimeEquals(bytes[period..], bytes[..^period]))
            {
                return true;
            }
        }

        return false;
    }

    private SecretBytes Hash(ReadOnlySpan<byte> key, ReadOnlySpan<byte> bytes)
    {
        var algorithm = DigestAlgorithm.All.First(digest => digest.Code == Number);
        var result = new SecretBytes(algorithm.Size);
        _ = Kind == StepKind.Hmac
            ? CryptographicOperations.HmacData(algorithm.Id, key, bytes, result.Span)
            : CryptographicOperations.HashData(algorithm.Id, bytes, result.Span);
        return result;
    }

    private static SecretBytes ToHex(ReadOnlySpan<byte> bytes)
    {
        var text = new SecretBytes(2 * bytes.Length);
        Convert.TryToHexStringLower(bytes, text.Span, out _);
        return text;
    }

    public static SecretBytes ToBase64(ReadOnlySpan<byte> bytes)
    {
        var text = new SecretBytes(Base64.GetMaxEncodedToUtf8Length(bytes.Length));
        Base64.EncodeToUtf8(bytes, text.Span, out _, out _);
        return text;
    }
}
