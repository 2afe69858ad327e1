using System.Security.Cryptography;

namespace Identity.PhcHasher.Hashing;

/// <summary>
/// scrypt: RFC 7914, section 6.
/// <para>
/// Ranges: N from 2 to 2^31, r and p from 1, with 128 * r * p below 2^31; password and salt may be empty.
/// Deviations: those upper ends are lower than the RFC's. Its rule that N be below 2^(16 * r) is not enforced, since
/// hashes that break it exist. The p blocks are mixed one after another, so memory is 128 * r * (N + p + 2) bytes.
/// </para>
/// </summary>
internal static class Scrypt
{
    private const int MaxLogN = 31;
    private const int BytesPerBlockSize = 128;

    /// <summary>The length of the buffer that a hash rents.</summary>
    public static long MemoryBytes(int logN, long blockSize, long parallelism) =>
        ((1L << logN) + ScryptRoMix.ScratchBlocks + parallelism) * BytesPerBlockSize * blockSize;

    /// <summary>Fills <paramref name="output"/>. However it ends, the working memory has been wiped.</summary>
    /// <exception cref="InsufficientMemoryException">There is not enough memory.</exception>
    /// <exception cref="OperationCanceledException">The context's token was cancelled.</exception>
    public static void Derive(
        ReadOnlySpan<byte> password,
        ReadOnlySpan<byte> salt,
        int logN,
        int blockSize,
        int parallelism,
        Span<byte> output,
        in DeriveContext context) =>
        Derive(password, salt, logN, blockSize, parallelism, output, context, NativeMemoryPool.Shared);

    /// <summary>The same, on a given pool.</summary>
    public static unsafe void Derive(
        ReadOnlySpan<byte> password,
        ReadOnlySpan<byte> salt,
        int logN,
        int blockSize,
        int parallelism,
        Span<byte> output,
        in DeriveContext context,
        NativeMemoryPool pool)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(logN, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(logN, MaxLogN);
        ArgumentOutOfRangeException.ThrowIfLessThan(blockSize, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(parallelism, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(parallelism, int.MaxValue / BytesPerBlockSize / blockSize);
        ArgumentOutOfRangeException.ThrowIfZero(output.Length);
        context.Cancellation.ThrowIfCancellationRequested();

        uint n = 1u << logN;
        int blockLength = BytesPerBlockSize * blockSize;
        int inputLength = blockLength * parallelism;
        long length = MemoryBytes(logN, blockSize, parallelism);
        long workLength = length - inputLength;
        var meter = new WorkMeter(context, 2.0 * n * parallelism);

        using MemoryLease memory = pool.Rent(length, context.KeptBytes);
        var blocks = new Span<byte>((byte*)memory.Address + workLength, inputLength);
        Rfc2898DeriveBytes.Pbkdf2(password, salt, blocks, 1, HashAlgorithmName.SHA256);
        for (int i = 0; i < parallelism; i++)
        {
            ScryptRoMix.Mix(blocks.Slice(i * blockLength, blockLength), n, memory.Address, meter);
        }

        // Before the output, so that a callback that throws leaves none behind.
        meter.Complete();
        Rfc2898DeriveBytes.Pbkdf2(password, blocks, output, 1, HashAlgorithmName.SHA256);
    }
}
