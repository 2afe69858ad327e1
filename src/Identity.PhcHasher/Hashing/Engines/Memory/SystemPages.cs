using System.Runtime.InteropServices;

namespace Identity.PhcHasher.Hashing;

/// <summary>
/// Memory from the operating system. On Linux it is mapped directly, because glibc's <c>free</c> may keep a buffer of
/// up to 32 MiB in the process, and because a mapping can ask for huge pages and to be left out of core dumps.
/// </summary>
internal sealed unsafe partial class SystemPages : IPageSource
{
    private const int PageSize = 4096;
    private const int HugePageSize = 2 << 20;

    private const int ProtReadWrite = 0x3;
    private const int MapPrivateAnonymous = 0x22;
    private const int MapFailed = -1;
    private const int MadvFree = 8;
    private const int MadvHugePage = 14;
    private const int MadvDontDump = 16;
    private const int MadvPopulateWrite = 23;

    /// <summary>
    /// Whether the process now, or its machine or container at the last collection, holds more than the collector's
    /// threshold.
    /// </summary>
    public static bool AreShort()
    {
        GCMemoryInfo memory = GC.GetGCMemoryInfo();
        return Math.Max(Environment.WorkingSet, memory.MemoryLoadBytes) > memory.HighMemoryLoadThresholdBytes;
    }

    public nint Allocate(long length)
    {
        nint address = 0;
        if (CouldFit(length))
        {
            address = OperatingSystem.IsLinux() ? Map((nuint)length) : AllocateAligned((nuint)length);
        }

        return address != 0
            ? address
            : throw new InsufficientMemoryException($"Could not get {length} bytes of memory for a password hash.");
    }

    // One call is much cheaper than a fault for each page. Kernels before 5.14 refuse it.
    // Huge pages are asked for only afterwards: a host takes free ones back from its guest, so that new ones are slow.
    // The kernel then joins the pages of a buffer that stays in use, in the background.
    public void Populate(nint address, long length)
    {
        if (OperatingSystem.IsLinux())
        {
            _ = Madvise(address, (nuint)length, MadvPopulateWrite);
            _ = Madvise(address, MappedLength((nuint)length), MadvHugePage);
        }
    }

    // Linux then drops the pages, and does not kill a process, when the machine or the container runs out of memory.
    public void Offer(nint address, long length)
    {
        if (OperatingSystem.IsLinux())
        {
            _ = Madvise(address, MappedLength((nuint)length), MadvFree);
        }
    }

    public void Free(nint address, long length)
    {
        if (OperatingSystem.IsLinux())
        {
            _ = Munmap(address, MappedLength((nuint)length));
        }
        else
        {
            NativeMemory.AlignedFree((void*)address);
        }
    }

    // Linux grants more than a container may use, and kills the process once it is touched. The collector's threshold
    // is about 90% of the container's limit, or of the machine's memory, whatever limit the managed heap has.
    private static bool CouldFit(long length)
    {
        long threshold = GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes;
        return length <= nint.MaxValue && (threshold <= 0 || length <= threshold);
    }

    private static nint Map(nuint length)
    {
        nuint mapped = MappedLength(length);
        nint address = Mmap(0, mapped, ProtReadWrite, MapPrivateAnonymous, -1, 0);
        if (address == MapFailed)
        {
            return 0;
        }

        // Advice only: a kernel that refuses it still gives working memory.
        _ = Madvise(address, mapped, MadvDontDump);
        return address;
    }

    // Recent kernels align a mapping to huge pages only if its length is a multiple of their size.
    private static nuint MappedLength(nuint length) =>
        length < HugePageSize ? length : (length + HugePageSize - 1) / HugePageSize * HugePageSize;

    private static nint AllocateAligned(nuint length)
    {
        try
        {
            return (nint)NativeMemory.AlignedAlloc(length, PageSize);
        }
        catch (OutOfMemoryException)
        {
            return 0;
        }
    }

    [LibraryImport("libc", EntryPoint = "mmap")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial nint Mmap(nint address, nuint length, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "munmap")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Munmap(nint address, nuint length);

    [LibraryImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Madvise(nint address, nuint length, int advice);
}
