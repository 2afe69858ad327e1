using System.Runtime.InteropServices;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>The native peer. Each function returns 0 for success.</summary>
internal static partial class Sodium
{
    private const string Library = "libsodium";

    // Until it is initialised, libsodium uses its portable code, which would make the comparison unfair.
    static Sodium()
    {
        if (Initialize() < 0)
        {
            throw new InvalidOperationException("libsodium did not initialise.");
        }
    }

    [LibraryImport(Library, EntryPoint = "crypto_pwhash_str_verify", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int VerifyArgon2(string hash, ReadOnlySpan<byte> password, ulong passwordLength);

    [LibraryImport(Library, EntryPoint = "crypto_pwhash_scryptsalsa208sha256_ll")]
    public static partial int Scrypt(
        ReadOnlySpan<byte> password,
        nuint passwordLength,
        ReadOnlySpan<byte> salt,
        nuint saltLength,
        ulong n,
        uint r,
        uint p,
        Span<byte> output,
        nuint outputLength);

    [LibraryImport(Library, EntryPoint = "sodium_init")]
    private static partial int Initialize();
}
