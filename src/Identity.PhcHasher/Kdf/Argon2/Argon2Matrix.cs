using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;

namespace Identity.PhcHasher.Kdf;

/// <summary>
/// The memory of one hash, and steps 3 to 8 of RFC 9106, section 3.2, on it. The memory must hold every lane, and
/// stay rented for as long as any of these methods runs.
/// <para>Deviation: version 16, which the RFC does not describe, overwrites blocks where version 19 XORs.</para>
/// </summary>
internal sealed unsafe class Argon2Matrix<TWords>(Argon2Parameters parameters, nint memory, WorkMeter meter)
    : ISegmentFiller
    where TWords : unmanaged, IWords<TWords>
{
    private const int ScratchBlocks = 5;
    private const int CacheLine = 64;

    private readonly Argon2Block* _blocks = (Argon2Block*)memory;
    private readonly int _laneLength = Argon2Segment.LaneLength(parameters);

    /// <summary>Steps 3 and 4: the first two blocks of each lane.</summary>
    public void Start(ReadOnlySpan<byte> initialHash)
    {
        Span<byte> seed = stackalloc byte[Argon2Hashes.InitialSize + (2 * sizeof(int))];
        Span<byte> bytes = stackalloc byte[Argon2Block.Size];
        try
        {
            initialHash.CopyTo(seed);
            for (int lane = 0; lane < parameters.Lanes; lane++)
            {
                for (int column = 0; column < 2; column++)
                {
                    BinaryPrimitives.WriteInt32LittleEndian(seed[^8..], column);
                    BinaryPrimitives.WriteInt32LittleEndian(seed[^4..], lane);
                    Argon2Hashes.VariableLength(seed, bytes);
                    Argon2Block.Read<TWords>(bytes, ref _blocks[(lane * _laneLength) + column]);
                }

                meter.Advance(2);
            }
        }
        finally
        {
            CryptographicOperations.ZeroMemory(seed);
            CryptographicOperations.ZeroMemory(bytes);
        }
    }

    /// <summary>Steps 5 and 6, for one segment.</summary>
    public void Fill(int pass, int slice, int lane)
    {
        Span<byte> stack = stackalloc byte[(ScratchBlocks * Argon2Block.Size) + CacheLine];
        try
        {
            fixed (byte* start = stack)
            {
                Fill(new Argon2Segment(parameters, pass, slice, lane), (Argon2Block*)(start + (-(nint)start & 63)));
            }
        }
        finally
        {
            CryptographicOperations.ZeroMemory(stack);
        }
    }

    /// <summary>Steps 7 and 8: the tag, from the last block of each lane.</summary>
    public void Finish(Span<byte> tag)
    {
        Span<byte> bytes = stackalloc byte[Argon2Block.Size];
        try
        {
            for (int lane = 1; lane <= parameters.Lanes; lane++)
            {
                Argon2Block.XorInto<TWords>(in _blocks[(lane * _laneLength) - 1], bytes);
            }

            Argon2Hashes.VariableLength(bytes, tag);
        }
        finally
        {
            CryptographicOperations.ZeroMemory(bytes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(in Argon2Segment segment, Argon2Block* scratch)
    {
        bool xor = segment.Pass > 0 && parameters.Version == 19;
        Argon2Block* addresses = scratch + 2;
        for (int index = segment.FirstIndex; index < segment.Length; index++)
        {
            Argon2Block* previous = _blocks + segment.BlockBefore(index);
            ulong j = (*previous)[0];
            if (index % 128 == 0 || index == segment.FirstIndex)
            {
                meter.Advance(Math.Min(128 - (index % 128), segment.Length - index));
                if (segment.IsDataIndependent)
                {
                    Argon2Block* zero = scratch + 3;
                    Argon2Block* input = scratch + 4;
                    ReadOnlySpan<int> words = [segment.Pass, segment.Lane, segment.Slice,
                        _laneLength * parameters.Lanes, parameters.Passes, (int)parameters.Type, (index / 128) + 1];
                    for (int i = 0; i < words.Length; i++)
                    {
                        (*input)[Argon2Block.PositionOf<TWords>(i)] = (uint)words[i];
                    }

                    Argon2Compression<TWords>.Compress(zero, input, addresses, false, scratch);
                    Argon2Compression<TWords>.Compress(zero, addresses, addresses, false, scratch);
                }
            }

            if (segment.IsDataIndependent)
            {
                j = (*addresses)[Argon2Block.PositionOf<TWords>(index % 128)];
            }

            Argon2Compression<TWords>.Compress(
                previous, _blocks + segment.Reference(index, j), _blocks + segment.BlockAt(index), xor, scratch);
        }
    }
}
