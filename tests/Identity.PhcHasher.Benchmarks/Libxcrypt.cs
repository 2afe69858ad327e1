using System.Runtime.InteropServices;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>The native peer for bcrypt: crypt(3) of most Linux systems.</summary>
internal static partial class Libxcrypt
{
    private const string Library = "libcrypt.so.1";

    /// <summary>glibc's older library has the same name, but no bcrypt and no <c>crypt_gensalt</c>.</summary>
    public static bool IsInstalled =>
        NativeLibrary.TryLoad(Library, out nint handle) && NativeLibrary.TryGetExport(handle, "crypt_gensalt", out _);

    public static bool Verify(string hash, string password) => Marshal.PtrToStringUTF8(Crypt(password, hash)) == hash;

    // The result is in a buffer that the library owns.
    [LibraryImport(Library, EntryPoint = "crypt", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Crypt(string password, string setting);
}
