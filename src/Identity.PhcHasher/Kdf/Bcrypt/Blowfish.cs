using System.Runtime.CompilerServices;

namespace Identity.PhcHasher.Kdf;

/// <summary>
/// The Blowfish cipher (Schneier, 1993) and bcrypt's ExpandKey. The state is 18 subkeys and then four S-boxes.
/// <para>
/// Deviation: each 32-bit word is held in 64 bits, with a copy of its low 24 bits at the top. Every round waits for the
/// one before it, and first for the word's two high bytes; with the copy, each of them takes one shift. Addition and
/// XOR work on both copies at once. The carries of a round land in the 8 bits between them, which are never read, and
/// which are zero in the state so that no carry crosses them.
/// </para>
/// </summary>
internal static unsafe class Blowfish
{
    public const int SubkeyCount = 18;
    public const int StateWords = SubkeyCount + (4 * BoxWords);

    private const int BoxWords = 256;
    private const ulong WithoutCarries = 0xFFFFFF00_FFFFFFFF;

    /// <summary>A word in the form that this class works on. The low 32 bits are the word itself.</summary>
    public static ulong Widen(uint word) => word | ((ulong)word << 40);

    /// <summary>ExpandKey(state, salt, key), which runs once.</summary>
    public static void Expand(Span<ulong> state, ReadOnlySpan<ulong> key, ReadOnlySpan<ulong> salt)
    {
        XorSubkeys(state, key);
        ulong left = 0, right = 0;
        for (var i = 0; i < StateWords; i += 2)
        {
            left ^= salt[i % 4];
            right ^= salt[(i % 4) + 1];
            Encrypt(state, ref left, ref right);
            (state[i], state[i + 1]) = (left & WithoutCarries, right & WithoutCarries);
        }
    }

    /// <summary>ExpandKey(state, 0, key), which takes nearly all of bcrypt's time.</summary>
    [MethodImpl(Hot.Loop)]
    public static void Expand(Span<ulong> state, ReadOnlySpan<ulong> key)
    {
        XorSubkeys(state, key);
        fixed (ulong* words = state[..StateWords])
        {
            ulong left = 0, right = 0;
            for (var next = words; next < words + StateWords; next += 2)
            {
                Encrypt(words, ref left, ref right);
                next[0] = left & WithoutCarries;
                next[1] = right & WithoutCarries;
            }
        }
    }

    /// <summary>Encrypts one block in place.</summary>
    [MethodImpl(Hot.Loop)]
    public static void Encrypt(ReadOnlySpan<ulong> state, ref ulong left, ref ulong right)
    {
        fixed (ulong* words = state[..StateWords])
        {
            Encrypt(words, ref left, ref right);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void XorSubkeys(Span<ulong> state, ReadOnlySpan<ulong> key)
    {
        for (var i = 0; i < SubkeyCount; i++)
        {
            state[i] ^= key[i];
        }
    }

    // Each subkey is applied a round early, while that half has nothing else to do.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Encrypt(ulong* state, ref ulong left, ref ulong right)
    {
        ulong x = left ^ state[0], y = right;
        FourRounds(state, 1, ref x, ref y);
        FourRounds(state, 5, ref x, ref y);
        FourRounds(state, 9, ref x, ref y);
        FourRounds(state, 13, ref x, ref y);
        left = y ^ state[17];
        right = x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FourRounds(ulong* state, int subkey, ref ulong x, ref ulong y)
    {
        y = y ^ state[subkey] ^ F(state, x);
        x = x ^ state[subkey + 1] ^ F(state, y);
        y = y ^ state[subkey + 2] ^ F(state, x);
        x = x ^ state[subkey + 3] ^ F(state, y);
    }

    // Every index is one byte, so it stays inside its S-box.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong F(ulong* state, ulong x)
    {
        ulong first = state[SubkeyCount + (ulong)((uint)x >> 24)];
        ulong second = state[SubkeyCount + BoxWords + (x >> 56)];
        ulong third = state[SubkeyCount + (2 * BoxWords) + (ulong)(byte)(x >> 8)];
        ulong fourth = state[SubkeyCount + (3 * BoxWords) + (ulong)(byte)x];
        return ((first + second) ^ third) + fourth;
    }
}
