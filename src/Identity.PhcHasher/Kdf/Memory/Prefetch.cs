using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Identity.PhcHasher.Kdf;

/// <summary>A cache hint, which cannot fault. .NET has no stable one for Arm64, where this does nothing.</summary>
internal static unsafe class Prefetch
{
    /// <summary>Asks for the <paramref name="length"/> bytes, a multiple of 128, at an address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Range(void* address, nint length)
    {
        if (Sse.IsSupported)
        {
            for (nint offset = 0; offset < length; offset += 128)
            {
                Sse.Prefetch0((byte*)address + offset);
                Sse.Prefetch0((byte*)address + offset + 64);
            }
        }
    }
}
