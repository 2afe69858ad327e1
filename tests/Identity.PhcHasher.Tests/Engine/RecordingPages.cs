using System.Runtime.InteropServices;
using Identity.PhcHasher.Hashing;
using Microsoft.Extensions.Time.Testing;

namespace Identity.PhcHasher.Tests.Engine;

/// <summary>
/// A pool on a fake clock, whose memory a test can look into. The memory starts dirty, and has a margin on each side
/// that must be intact when it is freed.
/// </summary>
internal sealed unsafe class RecordingPages : IPageSource, IDisposable
{
    private const int Margin = 4096;
    private const byte Dirt = 0xA5;

    private readonly Dictionary<nint, int> _held = [];

    public RecordingPages() => Pool = new NativeMemoryPool(this, Clock, () => AreShort);

    public FakeTimeProvider Clock { get; } = new();

    public NativeMemoryPool Pool { get; }

    public long Capacity { get; set; } = int.MaxValue;

    public bool AreShort { get; set; }

    public int Offers { get; private set; }

    public int Allocations { get; private set; }

    public int Populations { get; private set; }

    public long HeldBytes => _held.Values.Sum();

    public long NonZeroBytes =>
        _held.Sum(buffer => buffer.Value - new Span<byte>((void*)buffer.Key, buffer.Value).Count((byte)0));

    public nint Allocate(long length)
    {
        if (HeldBytes + length > Capacity)
        {
            throw new InsufficientMemoryException();
        }

        nuint total = (nuint)length + (2 * Margin);
        byte* start = (byte*)NativeMemory.AlignedAlloc(total, 64);
        NativeMemory.Fill(start, total, Dirt);
        _held.Add((nint)start + Margin, (int)length);
        Allocations++;
        return (nint)start + Margin;
    }

    public void Populate(nint address, long length)
    {
        Assert.Equal(_held[address], length);
        Populations++;
    }

    public void Offer(nint address, long length)
    {
        Assert.Equal(_held[address], length);
        Offers++;
    }

    public void Free(nint address, long length)
    {
        Assert.True(_held.Remove(address, out int allocated));
        Assert.Equal(allocated, length);
        Assert.Equal(Margin, new Span<byte>((byte*)address - Margin, Margin).Count(Dirt));
        Assert.Equal(Margin, new Span<byte>((byte*)address + length, Margin).Count(Dirt));
        NativeMemory.AlignedFree((byte*)address - Margin);
    }

    /// <summary>Fails the test if memory was rented and never returned.</summary>
    public void Dispose()
    {
        Pool.ReleaseIdle();
        Assert.Empty(_held);
    }
}
