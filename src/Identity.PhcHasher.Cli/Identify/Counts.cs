namespace Identity.PhcHasher.Cli.Identify;

/// <summary>The iteration counts to guess where the stored value does not hold one.</summary>
internal static class Counts
{
    // A long key repeats all iterations for each block, so it gets only the lower counts.
    private const int MostRounds = 1_300_000;
    private const int BlockLength = 32;

    private static readonly int[] OfDigest = [1, 2, 3, 5, 10, 20, 50, 100, 500, 1000, 1024, 5000, 10_000];

    private static readonly int[] OfPbkdf2 =
    [
        1, 10, 100, 200, 300, 500, 1000, 1024, 2000, 2048, 2500, 4096, 5000, 10_000, 12_000, 15_000, 20_000, 25_000,
        50_000, 64_000, 65_536, 100_000,
    ];

    /// <param name="algorithm">As <see cref="HashInfo.Algorithm"/> spells it.</param>
    /// <param name="digestLength">In bytes.</param>
    /// <param name="known">The count, if somebody knows it.</param>
    public static IEnumerable<int> For(string algorithm, int digestLength, int? known)
    {
        // High counts take long, so each is tried only with the digest that it is usually recommended for.
        int[] usual = algorithm switch
        {
            "pbkdf2-sha1" => [.. OfPbkdf2, 185_000],
            "pbkdf2-sha256" => [.. OfPbkdf2, 310_000, 600_000],
            "pbkdf2-sha384" => OfPbkdf2,
            "pbkdf2-sha512" => [.. OfPbkdf2, 120_000, 210_000, 220_000, 350_000],
            _ => OfDigest,
        };
        var blocks = (digestLength + BlockLength - 1L) / BlockLength;
        return known is { } count ? [count] : usual.Where(guess => guess * blocks <= MostRounds);
    }
}
