using System.Numerics;

namespace Identity.PhcHasher.Kdf;

/// <summary>
/// Blowfish's initial state, by Machin's formula, which a reviewer can check more easily than 1,042 constants.
/// </summary>
internal static class Pi
{
    private const int SpareBits = 64;
    private const int Bits = (32 * Blowfish.StateWords) + SpareBits;

    private static readonly byte[] Digits = (((16 * ArctanOfInverse(5)) - (4 * ArctanOfInverse(239))) >> SpareBits)
        .ToByteArray(isUnsigned: true, isBigEndian: true);

    /// <summary>The bytes after the point, most significant first.</summary>
    public static ReadOnlySpan<byte> Fraction => Digits.AsSpan(1);

    // 2^Bits * (1/x - 1/(3 x^3) + 1/(5 x^5) - ...). Every process runs this at start-up, so the terms are added in
    // groups, each as one exact fraction: that divides the long number far less often.
    private static BigInteger ArctanOfInverse(int x)
    {
        const int TermsInGroup = 32;
        BigInteger sum = 0, power = (BigInteger.One << Bits) / x, step = BigInteger.Pow(-x * x, TermsInGroup);
        for (var first = 1; !power.IsZero; first += 2 * TermsInGroup, power /= step)
        {
            BigInteger numerator = 0, denominator = 1;
            for (var n = first; n < first + (2 * TermsInGroup); n += 2)
            {
                (numerator, denominator) = (((numerator * n) + denominator) * (-x * x), denominator * n);
            }

            sum += power * numerator / (denominator * step);
        }

        return sum;
    }
}
