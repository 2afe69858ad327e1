using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Identity.PhcHasher.Kdf;

/// <summary>Four words in an AVX2 register. Rotations by whole bytes are shuffles.</summary>
internal readonly unsafe struct Words256(Vector256<ulong> value) : IWords<Words256>
{
    private readonly Vector256<ulong> _value = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words256 operator ^(Words256 x, Words256 y) => new(x._value ^ y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words256 MultiplyAdd(Words256 x, Words256 y)
    {
        Vector256<ulong> product = Avx2.Multiply(x._value.AsUInt32(), y._value.AsUInt32());
        return new(x._value + y._value + product + product);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words256 XorRotate32(Words256 x, Words256 y) =>
        new(Avx2.Shuffle((x._value ^ y._value).AsUInt32(), 0b10_11_00_01).AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words256 XorRotate24(Words256 x, Words256 y) => new(Avx2.Shuffle(
        (x._value ^ y._value).AsByte(),
        Vector256.Create(0x0201000706050403, 0x0A09080F0E0D0C0B, 0x0201000706050403, 0x0A09080F0E0D0C0B).AsByte())
        .AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words256 XorRotate16(Words256 x, Words256 y) => new(Avx2.Shuffle(
        (x._value ^ y._value).AsByte(),
        Vector256.Create(0x0100070605040302, 0x09080F0E0D0C0B0A, 0x0100070605040302, 0x09080F0E0D0C0B0A).AsByte())
        .AsUInt64());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words256 XorRotate63(Words256 x, Words256 y)
    {
        Vector256<ulong> mixed = x._value ^ y._value;
        return new((mixed >>> 63) | (mixed + mixed));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(Words256* source, Words256* target)
    {
        Vector256<ulong> even01 = Avx2.UnpackLow(source[0]._value, source[2]._value);
        Vector256<ulong> odd01 = Avx2.UnpackHigh(source[0]._value, source[2]._value);
        Vector256<ulong> even23 = Avx2.UnpackLow(source[4]._value, source[6]._value);
        Vector256<ulong> odd23 = Avx2.UnpackHigh(source[4]._value, source[6]._value);
        target[0] = new(Avx2.Permute2x128(even01, even23, 0x20));
        target[2] = new(Avx2.Permute2x128(odd01, odd23, 0x20));
        target[4] = new(Avx2.Permute2x128(even01, even23, 0x31));
        target[6] = new(Avx2.Permute2x128(odd01, odd23, 0x31));
    }
}
