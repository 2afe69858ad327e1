namespace Identity.PhcHasher.Hashing;

/// <summary>Where a <see cref="NativeMemoryPool"/> gets its memory.</summary>
internal interface IPageSource
{
    /// <summary>Returns the address of <paramref name="length"/> bytes, aligned to 64 or more.</summary>
    /// <exception cref="InsufficientMemoryException">There is not enough memory.</exception>
    nint Allocate(long length);

    /// <summary>A hint that all of a new or offered buffer is about to be written. May be slow; never throws.</summary>
    void Populate(nint address, long length);

    /// <summary>Lets the system take the pages if it needs them, until they are written again. Never throws.</summary>
    void Offer(nint address, long length);

    /// <summary>Gives back what <see cref="Allocate"/> returned for the same length.</summary>
    void Free(nint address, long length);
}
