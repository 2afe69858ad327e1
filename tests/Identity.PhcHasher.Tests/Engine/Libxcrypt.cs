using System.Runtime.InteropServices;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Tests.Engine;

/// <summary>The system's crypt(3), as an independent implementation to compare with.</summary>
internal static unsafe class Libxcrypt
{
    private const int DataLength = 32768;

    /// <summary>Skips the test where there is no libxcrypt. The password must not contain NUL.</summary>
    public static string Crypt(byte[] password, string setting)
    {
        nint function = 0;
        Prerequisite.Require(
            NativeLibrary.TryLoad("libcrypt.so.1", out var library)
            && NativeLibrary.TryGetExport(library, "crypt_rn", out function),
            "libxcrypt (libcrypt.so.1) is not installed.");

        byte[] phrase = [.. password, 0], prefix = [.. setting.Select(letter => (byte)letter), 0];
        fixed (byte* first = phrase, second = prefix, data = new byte[DataLength])
        {
            var hash = ((delegate* unmanaged<byte*, byte*, byte*, int, nint>)function)(first, second, data, DataLength);
            return Marshal.PtrToStringUTF8(hash) ?? throw new ArgumentException($"libxcrypt refused {setting}.");
        }
    }

    /// <summary>Any bytes but NUL, which ends a C string.</summary>
    public static byte[] Password(Random random, int length) =>
        [.. Enumerable.Range(0, length).Select(_ => (byte)random.Next(1, 256))];
}
