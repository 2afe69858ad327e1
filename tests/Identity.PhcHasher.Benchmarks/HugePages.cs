using System.Runtime.InteropServices;
using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>The library's memory, but asked to be in huge pages before its first use. That needs Linux.</summary>
internal sealed partial class HugePages : IPageSource
{
    private const int MadvHugePage = 14;

    private readonly SystemPages _system = new();

    public nint Allocate(long length)
    {
        nint address = _system.Allocate(length);
        _ = OperatingSystem.IsLinux() ? Madvise(address, (nuint)length, MadvHugePage) : 0;
        return address;
    }

    public void Populate(nint address, long length) => _system.Populate(address, length);

    public void Offer(nint address, long length) => _system.Offer(address, length);

    public void Free(nint address, long length) => _system.Free(address, length);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(nint address, nuint length, int advice);
}
