using System.Text;
using Identity.PhcHasher.Kdf;

namespace Identity.PhcHasher.Pipeline;

/// <summary>A call's own copy of the password. There are no bytes for null, or for a password over the limit.</summary>
internal readonly record struct Password(SecretBytes? Bytes, bool IsTooLong) : IDisposable
{
    public static Password From(string? text, Call call)
    {
        var limit = call.Settings.Limits.PasswordBytes;
        return text is null ? default
            : text.Length > limit || Encoding.UTF8.GetByteCount(text) > limit ? new(null, IsTooLong: true)
            : new(SecretBytes.Utf8(text), IsTooLong: false);
    }

    public static Password From(ReadOnlySpan<byte> bytes, Call call) =>
        bytes.Length > call.Settings.Limits.PasswordBytes
            ? new(null, IsTooLong: true)
            : new(SecretBytes.Join(bytes), IsTooLong: false);

    public void Dispose() => Bytes?.Dispose();
}
