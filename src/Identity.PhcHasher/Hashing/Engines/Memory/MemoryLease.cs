namespace Identity.PhcHasher.Hashing;

/// <summary>
/// Memory rented from a <see cref="NativeMemoryPool"/>. Disposing wipes and returns it, once. There is no finalizer,
/// which could run while a pointer is still in use.
/// </summary>
internal sealed class MemoryLease(NativeMemoryPool pool, nint address, long length, bool isReused, bool mayBeKept)
    : IDisposable
{
    private nint _address = address;

    /// <summary>The first byte, aligned to 64.</summary>
    public nint Address => _address != 0 ? _address : throw new ObjectDisposedException(nameof(MemoryLease));

    public void Dispose()
    {
        nint rented = Interlocked.Exchange(ref _address, 0);
        if (rented != 0)
        {
            NativeWipe.Clear(rented, length);
            pool.TakeBack(rented, length, isReused, mayBeKept);
        }
    }
}
