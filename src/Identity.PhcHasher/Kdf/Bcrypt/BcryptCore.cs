using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Identity.PhcHasher.Kdf;

/// <summary>
/// bcrypt (Provos and Mazières, 1999) on a 72-byte key, for what BCrypt.Net-Next cannot do: keys that are not
/// UTF-8, progress and cancellation. The cost is 4 to 31, the salt 16 bytes, the digest 23.
/// </summary>
internal static class BcryptCore
{
    public const int KeyLength = 72;
    public const int SaltLength = 16;
    public const int DigestLength = 23;

    private const int SubkeyCount = 18;
    private const int StateWords = SubkeyCount + (4 * 256);

    private static readonly Lazy<uint[]> InitialState = new(FractionOfPi);

    /// <param name="key">The password and its terminator, cycled to 72 bytes.</param>
    /// <param name="salt">The salt.</param>
    /// <param name="cost">The base-2 logarithm of the rounds.</param>
    /// <param name="countermeasure">
    /// Flips the bit by which PHP keeps a <c>$2a$</c> key apart from its buggy twin.
    /// </param>
    /// <param name="digest">The output.</param>
    /// <param name="context">Progress and cancellation.</param>
    public static void Derive(
        ReadOnlySpan<byte> key,
        ReadOnlySpan<byte> salt,
        int cost,
        bool countermeasure,
        Span<byte> digest,
        in DeriveContext context)
    {
        using var memory = new SecretBytes(sizeof(uint) * (StateWords + (2 * SubkeyCount) + 6));
        var words = MemoryMarshal.Cast<byte, uint>(memory.Span);
        var state = words[..StateWords];
        var keyWords = ReadCycled(key, words.Slice(StateWords, SubkeyCount));
        var saltWords = ReadCycled(salt, words.Slice(StateWords + SubkeyCount, SubkeyCount));
        var text = ReadCycled("OrpheanBeholderScryDoubt"u8, words[^6..]);
        ReadOnlySpan<uint> noSalt = [0, 0, 0, 0];

        InitialState.Value.CopyTo(state);
        state[0] ^= countermeasure ? 0x10000u : 0;
        Expand(state, keyWords, saltWords);
        var rounds = 1L << cost;
        for (var round = 0L; round < rounds; round++)
        {
            if (round % 64 == 0)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                context.Progress?.Report((double)round / rounds);
            }

            Expand(state, keyWords, noSalt);
            Expand(state, saltWords, noSalt);
        }

        for (var i = 0; i < 64 * text.Length; i += 2)
        {
            var block = text[(i % text.Length)..];
            (block[0], block[1]) = Encrypt(state, block[0], block[1]);
        }

        for (var i = 0; i < DigestLength; i++)
        {
            digest[i] = (byte)(text[i / 4] >> (24 - (8 * (i % 4))));
        }
    }

    private static Span<uint> ReadCycled(ReadOnlySpan<byte> bytes, Span<uint> words)
    {
        for (var i = 0; i < words.Length; i++)
        {
            words[i] = BinaryPrimitives.ReadUInt32BigEndian(bytes[(4 * i % bytes.Length)..]);
        }

        return words;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Expand(Span<uint> state, ReadOnlySpan<uint> key, ReadOnlySpan<uint> salt)
    {
        for (var i = 0; i < SubkeyCount; i++)
        {
            state[i] ^= key[i];
        }

        uint left = 0, right = 0;
        for (var i = 0; i < StateWords; i += 2)
        {
            (left, right) = Encrypt(state, left ^ salt[i & 3], right ^ salt[(i + 1) & 3]);
            (state[i], state[i + 1]) = (left, right);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (uint Left, uint Right) Encrypt(ReadOnlySpan<uint> state, uint left, uint right)
    {
        var boxes = state.Slice(SubkeyCount, 1024);
        for (var i = 0; i < 16; i++)
        {
            left ^= state[i];
            right ^= ((boxes[(int)(left >> 24)] + boxes[256 + (byte)(left >> 16)]) ^ boxes[512 + (byte)(left >> 8)])
                + boxes[768 + (byte)left];
            (left, right) = (right, left);
        }

        return (right ^ state[17], left ^ state[16]);
    }

    // Machin's formula, which a reviewer can check more easily than a table of 1,042 constants.
    private static uint[] FractionOfPi()
    {
        const int SpareBits = 64;
        var one = BigInteger.One << ((32 * StateWords) + SpareBits);
        var pi = ((16 * ArctanOfInverse(5)) - (4 * ArctanOfInverse(239))) >> SpareBits;
        var fraction = pi.ToByteArray(isUnsigned: true, isBigEndian: true).AsSpan(1);
        return ReadCycled(fraction, new uint[StateWords]).ToArray();

        BigInteger ArctanOfInverse(int x)
        {
            BigInteger sum = 0, power = one / x;
            for (var n = 1; !power.IsZero; n += 2, power /= -x * x)
            {
                sum += power / n;
            }

            return sum;
        }
    }
}
