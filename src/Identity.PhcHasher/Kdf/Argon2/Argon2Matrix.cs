using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;

namespace Identity.PhcHasher.Kdf;

/// <summary>
/// The memory of one hash, and steps 3 to 8 of RFC 9106, section 3.2, on it. The memory must hold every lane, and
/// stay rented for as long as any of these methods runs.
/// </summary>
internal sealed unsafe class Argon2Matrix<TWords>(Argon2Parameters parameters, nint memory, WorkMeter meter)
    : ISegmentFiller
    where TWords : unmanaged, IWords<TWords>
{
    private const int CacheLine = 64;
    private const int PairsBetweenPauses = 64;

    // Memory takes longer to deliver a block than AVX-512 takes to compute one.
    private const int PrefetchDistance = 2;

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

    /// <summary>Steps 5 and 6, for one slice of adjacent lanes.</summary>
    public void Fill(int pass, int slice, int firstLane, int laneCount)
    {
        Span<byte> stack = stackalloc byte[sizeof(Argon2Scratch) + CacheLine];
        try
        {
            fixed (byte* start = stack)
            {
                var scratch = (Argon2Scratch*)(start + (-(nint)start & (CacheLine - 1)));
                scratch->Zero = default;
                for (int lane = firstLane, end = firstLane + laneCount; lane < end; lane++)
                {
                    var segment = new Argon2Segment(parameters, pass, slice, lane);

                    // Data-independent references are known early, so a second lane would gain nothing.
                    if (segment.IsDataIndependent || lane + 1 == end)
                    {
                        Fill(segment, scratch);
                    }
                    else
                    {
                        FillPair(segment, new Argon2Segment(parameters, pass, slice, ++lane), scratch);
                    }
                }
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

    // Goes in runs that each use one block of addresses, and pauses between them.
    private void Fill(in Argon2Segment segment, Argon2Scratch* scratch)
    {
        for (int start = segment.FirstIndex, end; start < segment.Length; start = end)
        {
            end = Math.Min(segment.Length, start - (start % Argon2Block.Words) + Argon2Block.Words);
            if (segment.IsDataIndependent)
            {
                Argon2Addresses<TWords>.Generate(parameters, segment, start, scratch);
                FillFromAddresses(segment, start, end, scratch);
            }
            else
            {
                FillFromData(segment, start, end, scratch);
            }

            meter.Advance(end - start);
        }
    }

    // Section 3.4.1.2. No address here, not even a prefetched one, depends on the password.
    [MethodImpl(Hot.Loop)]
    private void FillFromAddresses(in Argon2Segment segment, int start, int end, Argon2Scratch* scratch)
    {
        Argon2Block* previous = _blocks + segment.BlockBefore(start);
        Argon2Block* current = _blocks + segment.BlockAt(start);
        for (int index = start; index < end; index++, previous = current++)
        {
            int ahead = Math.Min(index + PrefetchDistance, end - 1);
            Argon2Block* upcoming = _blocks + segment.Reference(ahead, Argon2Addresses<TWords>.At(ahead, scratch));
            Argon2Block* reference = _blocks + segment.Reference(index, Argon2Addresses<TWords>.At(index, scratch));
            Argon2Block* old = segment.KeepsOldBlocks ? current : &scratch->Zero;
            Argon2Compression<TWords>.Begin(previous, reference, scratch, upcoming);
            Argon2Compression<TWords>.End(previous, reference, old, current, scratch, current + PrefetchDistance);
        }
    }

    // Section 3.4.1.1: J_1 and J_2 are the first word of the previous block.
    [MethodImpl(Hot.Loop)]
    private void FillFromData(in Argon2Segment segment, int start, int end, Argon2Scratch* scratch)
    {
        Argon2Block* previous = _blocks + segment.BlockBefore(start);
        Argon2Block* current = _blocks + segment.BlockAt(start);
        Argon2Block* reference = ReferenceFromData(segment, start);
        for (int index = start; index < end; index++, previous = current++)
        {
            Argon2Block* old = segment.KeepsOldBlocks ? current : &scratch->Zero;
            Argon2Compression<TWords>.Begin(previous, reference, scratch, upcoming: previous);

            // The next block cannot start without this one, so all of it is requested at once. After the segment's
            // last block, the address is only prefetched.
            ulong firstWord =
                Argon2Lookahead<TWords>.FirstWord(scratch) ^ *(ulong*)previous ^ *(ulong*)reference ^ *(ulong*)old;
            Argon2Block* nextReference = _blocks + segment.Reference(index + 1, firstWord);
            Prefetch.Kibibyte(nextReference);

            Argon2Compression<TWords>.End(previous, reference, old, current, scratch, current + PrefetchDistance);
            reference = nextReference;
        }
    }

    // Section 3.4.1.1 for two lanes, a block of each in turn. The block that one lane needs next arrives from memory
    // while the other lane computes. Segments of one slice never refer to each other, so the order changes nothing.
    [MethodImpl(Hot.Loop)]
    private void FillPair(in Argon2Segment first, in Argon2Segment second, Argon2Scratch* scratch)
    {
        int start = first.FirstIndex;
        Argon2Block* firstReference = ReferenceFromData(first, start);
        Argon2Block* secondReference = ReferenceFromData(second, start);
        for (int end; start < first.Length; start = end)
        {
            end = Math.Min(first.Length, start + PairsBetweenPauses);
            for (int index = start; index < end; index++)
            {
                firstReference = FillOneOfPair(first, index, firstReference, secondReference, scratch);
                secondReference = FillOneOfPair(second, index, secondReference, firstReference, scratch);
            }

            meter.Advance(2 * (end - start));
        }
    }

    // Returns the reference of the lane's next block. After the segment's last block, that is only prefetched.
    [MethodImpl(Hot.Loop)]
    private Argon2Block* FillOneOfPair(
        in Argon2Segment segment, int index, Argon2Block* reference, Argon2Block* upcoming, Argon2Scratch* scratch)
    {
        Argon2Block* previous = _blocks + segment.BlockBefore(index);
        Argon2Block* current = _blocks + segment.BlockAt(index);
        Argon2Block* old = segment.KeepsOldBlocks ? current : &scratch->Zero;
        Argon2Compression<TWords>.Begin(previous, reference, scratch, upcoming);
        Argon2Compression<TWords>.End(previous, reference, old, current, scratch, current + PrefetchDistance);
        return _blocks + segment.Reference(index + 1, *(ulong*)current);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Argon2Block* ReferenceFromData(in Argon2Segment segment, int index) =>
        _blocks + segment.Reference(index, *(ulong*)(_blocks + segment.BlockBefore(index)));
}
