using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using System.Security.Cryptography;

namespace Identity.PhcHasher.Hashing;

/// <summary>The vector width that computes a hash. It never changes the result.</summary>
internal enum Argon2Path
{
    Vector128,
    Avx2,
    Avx512,
}

/// <summary>
/// Argon2d, Argon2i and Argon2id: RFC 9106, section 3.2.
/// <para>
/// Ranges: 1 to 2^24 - 1 lanes, 8 KiB a lane or more, 1 pass or more, tags of 4 bytes or more; the other inputs may be
/// empty. Deviations: costs and lengths end at 2^31 - 1, not 2^32 - 1, and version 16 is computed as well as 19.
/// </para>
/// </summary>
internal static class VectorizedArgon2
{
    private const int MaxLanes = (1 << 24) - 1;
    private const int MinTagLength = 4;

    // A shorter segment is done before another thread has woken.
    private const int MinParallelSegmentLength = 128;

    // The runtime disables Vector512 on CPUs that slow down under it, though they have the instructions.
    public static Argon2Path Path
    {
        get
        {
            if (Avx512F.IsSupported && Vector512.IsHardwareAccelerated)
            {
                return Argon2Path.Avx512;
            }

            return Avx2.IsSupported ? Argon2Path.Avx2 : Argon2Path.Vector128;
        }
    }

    public static string PathName => Path switch
    {
        Argon2Path.Avx512 => "AVX-512",
        Argon2Path.Avx2 => "AVX2",
        _ => "Vector128",
    };

    /// <summary>False on a CPU without a vector unit, where hashes are right but slow.</summary>
    public static bool IsAccelerated => Vector128.IsHardwareAccelerated;

    /// <summary>Fills <paramref name="tag"/>. However it ends, the working memory has been wiped.</summary>
    /// <exception cref="InsufficientMemoryException">There is not enough memory.</exception>
    /// <exception cref="OperationCanceledException">The context's token was cancelled.</exception>
    public static void Derive(
        in Argon2Parameters parameters,
        ReadOnlySpan<byte> password,
        ReadOnlySpan<byte> salt,
        ReadOnlySpan<byte> secret,
        ReadOnlySpan<byte> associatedData,
        Span<byte> tag,
        in DeriveContext context) =>
        Derive(parameters, password, salt, secret, associatedData, tag, context, Path, NativeMemoryPool.Shared);

    /// <summary>The same, on a given path and pool. Only <see cref="Argon2Path.Avx2"/> needs its hardware.</summary>
    public static void Derive(
        in Argon2Parameters parameters,
        ReadOnlySpan<byte> password,
        ReadOnlySpan<byte> salt,
        ReadOnlySpan<byte> secret,
        ReadOnlySpan<byte> associatedData,
        Span<byte> tag,
        in DeriveContext context,
        Argon2Path path,
        NativeMemoryPool pool)
    {
        Validate(parameters, tag.Length);
        context.Cancellation.ThrowIfCancellationRequested();

        Span<byte> initialHash = stackalloc byte[Argon2Hashes.InitialSize];
        try
        {
            Argon2Hashes.Initial(parameters, tag.Length, password, salt, secret, associatedData, initialHash);
            switch (path)
            {
                case Argon2Path.Avx512:
                    Run<Words512>(parameters, initialHash, tag, context, pool);
                    break;
                case Argon2Path.Avx2:
                    Run<Words256>(parameters, initialHash, tag, context, pool);
                    break;
                default:
                    Run<Words128>(parameters, initialHash, tag, context, pool);
                    break;
            }
        }
        finally
        {
            CryptographicOperations.ZeroMemory(initialHash);
        }
    }

    /// <summary>The length of the buffer that a hash rents.</summary>
    public static long MemoryBytes(in Argon2Parameters parameters) =>
        (long)Argon2Segment.LaneLength(parameters) * parameters.Lanes * Argon2Block.Size;

    /// <summary>Whether this CPU's path gives the Argon2id tag of RFC 9106, section 5.3.</summary>
    /// <exception cref="OutOfMemoryException">It cannot tell at present.</exception>
    public static bool PassesSelfTest() => PassesSelfTest(NativeMemoryPool.Shared);

    public static bool PassesSelfTest(NativeMemoryPool pool)
    {
        try
        {
            var parameters = new Argon2Parameters(Argon2Type.Id, Version: 19, MemoryKiB: 32, Passes: 3, Lanes: 4);
            byte[] tag = new byte[32];
            Derive(parameters, Repeat(1, 32), Repeat(2, 16), Repeat(3, 8), Repeat(4, 12), tag, default, Path, pool);
            return Convert.ToHexString(tag) == "0D640DF58D78766C08C037A34A8B53C9D01EF0452D75B65EB52520E96B01E659";
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return false;
        }

        static byte[] Repeat(byte value, int count)
        {
            byte[] bytes = new byte[count];
            bytes.AsSpan().Fill(value);
            return bytes;
        }
    }

    private static void Run<TWords>(
        in Argon2Parameters parameters,
        ReadOnlySpan<byte> initialHash,
        Span<byte> tag,
        in DeriveContext context,
        NativeMemoryPool pool)
        where TWords : unmanaged, IWords<TWords>
    {
        int laneLength = Argon2Segment.LaneLength(parameters);
        long blocks = (long)laneLength * parameters.Lanes;
        bool worthThreads = laneLength / Argon2Segment.SlicesPerPass >= MinParallelSegmentLength;
        var meter = new WorkMeter(context, blocks * parameters.Passes);

        using MemoryLease memory = pool.Rent(MemoryBytes(parameters), context.KeptBytes);
        var matrix = new Argon2Matrix<TWords>(parameters, memory.Address, meter);
        matrix.Start(initialHash);
        LaneScheduler.Run(matrix, parameters.Passes, parameters.Lanes, worthThreads ? context.SpareThreads : 0);

        // Before the tag, so that a callback that throws leaves none behind.
        meter.Complete();
        matrix.Finish(tag);
    }

    // The pointer arithmetic relies on these, whatever the caller has checked.
    private static void Validate(in Argon2Parameters parameters, int tagLength)
    {
        if (parameters.Type is not (Argon2Type.D or Argon2Type.I or Argon2Type.Id)
            || parameters.Version is not (16 or 19))
        {
            throw new ArgumentOutOfRangeException(nameof(parameters), "Unknown Argon2 type or version.");
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(parameters.Lanes, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(parameters.Lanes, MaxLanes);
        ArgumentOutOfRangeException.ThrowIfLessThan(parameters.MemoryKiB, 8 * parameters.Lanes);
        ArgumentOutOfRangeException.ThrowIfLessThan(parameters.Passes, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(tagLength, MinTagLength);
    }
}
