using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Identity.PhcHasher.Kdf;

/// <summary>A cache hint, which cannot fault. .NET has no stable one for Arm64, where this does nothing.</summary>
internal static unsafe class Prefetch
{
    /// <summary>Asks for the 1024 bytes at an address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Kibibyte(void* address)
    {
        FourLines((byte*)address);
        FourLines((byte*)address + 256);
        FourLines((byte*)address + 512);
        FourLines((byte*)address + 768);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FourLines(byte* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
            Sse.Prefetch0(address + 64);
            Sse.Prefetch0(address + 128);
            Sse.Prefetch0(address + 192);
        }
    }
}
