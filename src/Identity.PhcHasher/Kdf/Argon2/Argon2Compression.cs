using System.Runtime.CompilerServices;

namespace Identity.PhcHasher.Kdf;

/// <summary>
/// The compression function G of RFC 9106, section 3.5, and its permutation P, section 3.6, for any vector width.
/// Blocks are in the order that <see cref="Argon2Block"/> describes. No branch or address depends on their content.
/// </summary>
internal static unsafe class Argon2Compression<TWords>
    where TWords : unmanaged, IWords<TWords>
{
    private static int Width => sizeof(TWords) / sizeof(ulong);

    private static int Vectors => Argon2Block.Size / sizeof(TWords);

    /// <summary>Writes G(x, y) to <paramref name="target"/>, or XORs it in. Scratch is two blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Compress(Argon2Block* x, Argon2Block* y, Argon2Block* target, bool xor, Argon2Block* scratch)
    {
        TWords* rows = (TWords*)scratch;
        TWords* columns = (TWords*)(scratch + 1);
        for (int i = 0; i < Vectors; i++)
        {
            rows[i] = ((TWords*)x)[i] ^ ((TWords*)y)[i];
        }

        Permute(rows);
        Transpose(rows, columns);
        Permute(columns);
        Transpose(columns, rows);
        for (int i = 0; i < Vectors; i++)
        {
            TWords result = rows[i] ^ ((TWords*)x)[i] ^ ((TWords*)y)[i];
            ((TWords*)target)[i] = xor ? result ^ ((TWords*)target)[i] : result;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Permute(TWords* block)
    {
        for (TWords* v = block; v < block + Vectors; v += 16)
        {
            Mix(v, 0, 4, 8, 12);
            Mix(v, 1, 5, 9, 13);
            Mix(v, 2, 6, 10, 14);
            Mix(v, 3, 7, 11, 15);
            Mix(v, 0, 5, 10, 15);
            Mix(v, 1, 6, 11, 12);
            Mix(v, 2, 7, 8, 13);
            Mix(v, 3, 4, 9, 14);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose(TWords* source, TWords* target)
    {
        for (int i = 0; i < 8; i += Width)
        {
            for (int j = 0; j < 8; j += Width)
            {
                TWords* from = source + (i / Width * 16) + (2 * j);
                TWords* to = target + (j / Width * 16) + (2 * i);
                TWords.Transpose(from, to);
                TWords.Transpose(from + 1, to + 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mix(TWords* v, int i, int j, int k, int l)
    {
        TWords a = v[i], b = v[j], c = v[k], d = v[l];
        a = TWords.MultiplyAdd(a, b);
        d = TWords.XorRotate32(d, a);
        c = TWords.MultiplyAdd(c, d);
        b = TWords.XorRotate24(b, c);
        v[i] = a = TWords.MultiplyAdd(a, b);
        v[l] = d = TWords.XorRotate16(d, a);
        v[k] = c = TWords.MultiplyAdd(c, d);
        v[j] = TWords.XorRotate63(b, c);
    }
}
