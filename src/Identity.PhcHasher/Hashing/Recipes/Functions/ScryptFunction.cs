using System.Numerics;

namespace Identity.PhcHasher.Hashing;

/// <summary>scrypt (RFC 7914).</summary>
internal sealed class ScryptFunction : HashFunction
{
    // PBKDF2 fills and reads the 128·r·p bytes of input, 32 bytes an iteration.
    private const int IterationsPerBlockUnit = 8;

    public ScryptFunction(long logN, long blockSize, long parallelism, byte[] salt, int length)
        : base("scrypt", salt, length)
    {
        MalformedHashException.ThrowUnless(logN is > 0 and < 64, "scrypt's N is not from 2 to 2^63");
        MalformedHashException.ThrowUnless(blockSize > 0 && parallelism > 0, "scrypt's r and p must be 1 or more");
        (LogN, BlockSize, Parallelism) = ((int)logN, blockSize, parallelism);
    }

    public int LogN { get; }

    public long BlockSize { get; }

    public long Parallelism { get; }

    public override IEnumerable<KeyValuePair<string, long>> Parameters =>
        [new("ln", LogN), new("r", BlockSize), new("p", Parallelism)];

    public override long PooledBytes => Scrypt.MemoryBytes(LogN, BlockSize, Parallelism);

    public static int Log2(long n) => BitOperations.IsPow2(n)
        ? (int)long.Log2(n)
        : throw new MalformedHashException("scrypt's N is not a power of 2");

    public override Cost CostFor(int passwordLength)
    {
        var blockKiB = BlockSize / 8.0;
        var tableKiB = blockKiB * Math.Pow(2, LogN);

        // The salt is hashed again for each 32 bytes of input, and the input for each 32 bytes of output.
        var iterations = (double)BlockSize * Parallelism * IterationsPerBlockUnit
            * (1 + (Salt.Length / 64) + (Length / 128));
        return new(tableKiB + (blockKiB * (Parallelism + 2)), 2 * tableKiB * Parallelism, Iterations: iterations);
    }

    public override void Derive(ReadOnlySpan<byte> input, Span<byte> digest, in DeriveContext context) =>
        Scrypt.Derive(input, Salt, LogN, checked((int)BlockSize), checked((int)Parallelism), digest, context);

    public override bool Proves(PasswordInput input) => Pbkdf2Function.ProvesAsHmacKey(input);
}
