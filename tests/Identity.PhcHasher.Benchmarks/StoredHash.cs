using System.Security.Cryptography;
using System.Text;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>
/// A hash that this library wrote, for it and its peers to verify. A verification that fails throws, so a contender
/// cannot look fast by computing something else.
/// </summary>
internal sealed class StoredHash
{
    public const string Password = "correct horse battery staple";

    public static readonly byte[] PasswordBytes = Encoding.UTF8.GetBytes(Password);

    private readonly PasswordHashService _service;

    public StoredHash(PhcPasswordHasherOptions options)
    {
        _service = new PasswordHashService(options);
        Text = _service.Hash(Password);
    }

    public string Text { get; }

    /// <summary>Of a PHC string.</summary>
    public byte[] Salt => Field(^2);

    /// <summary>Of a PHC string.</summary>
    public byte[] Digest => Field(^1);

    public static void Require(bool verified)
    {
        if (!verified)
        {
            throw new InvalidOperationException("A contender did not verify the right password.");
        }
    }

    public void Verify() => Require(_service.Verify(Text, Password).IsMatch);

    public void RequireDigest(ReadOnlySpan<byte> derived) =>
        Require(CryptographicOperations.FixedTimeEquals(derived, Digest));

    private byte[] Field(Index index)
    {
        string field = Text.Split('$')[index];
        return Convert.FromBase64String(field.PadRight((field.Length + 3) / 4 * 4, '='));
    }
}
