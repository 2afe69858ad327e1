namespace Identity.PhcHasher.Hashing;

/// <summary>
/// Keeps the wiped working memory of one hash for the next, which saves its page faults.
/// <list type="bullet">
/// <item>Rented plus idle memory never exceeds the most that was rented at once. Callers bound that.</item>
/// <item>A buffer serves only requests of its own length, so a small hash cannot keep a large one alive.</item>
/// <item>A buffer that nobody rents for <see cref="IdlePeriod"/> goes back to the system.</item>
/// <item>One buffer of the default policy's length is kept beyond that, until memory is short.</item>
/// </list>
/// </summary>
internal sealed class NativeMemoryPool(IPageSource pages, TimeProvider time, Func<bool> isMemoryShort)
{
    public static readonly TimeSpan IdlePeriod = TimeSpan.FromSeconds(30);

    private readonly Lock _gate = new();

    // Oldest first. Renting from the end lets the extra buffers of a burst expire.
    private readonly List<IdleBuffer> _idle = [];
    private ITimer? _expiry;
    private long _rentedBytes;
    private long _reusedBytes;
    private long _peakBytes;

    public static NativeMemoryPool Shared { get; } = new(new SystemPages(), TimeProvider.System, SystemPages.AreShort);

    /// <summary>
    /// The bytes known to be in the working set: idle buffers, and rented ones that were reused. The system may have
    /// taken the pages of a kept buffer, so that one counts as new memory.
    /// </summary>
    public (long Idle, long Reused) Resident
    {
        get
        {
            lock (_gate)
            {
                return (_idle.Where(buffer => !buffer.IsKept).Sum(buffer => buffer.Length), _reusedBytes);
            }
        }
    }

    private long IdleBytes => _idle.Sum(buffer => buffer.Length);

    /// <summary>Rents memory of unspecified content.</summary>
    /// <param name="length">Its length.</param>
    /// <param name="keptLength">The length of the one buffer that an idle process keeps; 0 for none.</param>
    /// <exception cref="InsufficientMemoryException">There is not enough memory.</exception>
    public MemoryLease Rent(long length, long keptLength = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        bool isResident;
        nint address;
        lock (_gate)
        {
            IdleBuffer? idle = TakeIdle(length);
            isResident = idle is { IsKept: false };
            address = idle?.Address ?? Allocate(length);
            _rentedBytes += length;
            _reusedBytes += isResident ? length : 0;
            _peakBytes = Math.Max(_peakBytes, _rentedBytes);
        }

        // Outside the lock, so that other hashes do not wait for it.
        if (!isResident)
        {
            pages.Populate(address, length);
        }

        return new MemoryLease(this, address, length, isReused: isResident, mayBeKept: length == keptLength);
    }

    /// <summary>For <see cref="MemoryLease"/>, which has wiped the buffer.</summary>
    public void TakeBack(nint address, long length, bool isReused, bool mayBeKept)
    {
        lock (_gate)
        {
            _rentedBytes -= length;
            _reusedBytes -= isReused ? length : 0;
            _idle.Add(new IdleBuffer(address, length, time.GetTimestamp(), mayBeKept));
            if (_expiry is null)
            {
                ScheduleExpiry(IdlePeriod);
            }
        }
    }

    /// <summary>Gives every idle buffer back to the system now.</summary>
    public void ReleaseIdle()
    {
        lock (_gate)
        {
            while (_idle.Count > 0)
            {
                FreeOldest();
            }
        }
    }

    private IdleBuffer? TakeIdle(long length)
    {
        for (int i = _idle.Count - 1; i >= 0; i--)
        {
            if (_idle[i].Length == length)
            {
                return RemoveIdle(i);
            }
        }

        return null;
    }

    private nint Allocate(long length)
    {
        while (_idle.Count > 0 && length > _peakBytes - _rentedBytes - IdleBytes)
        {
            FreeOldest();
        }

        try
        {
            return pages.Allocate(length);
        }
        catch (InsufficientMemoryException) when (_idle.Count > 0)
        {
            ReleaseIdle();
            return pages.Allocate(length);
        }
    }

    private void FreeExpired()
    {
        lock (_gate)
        {
            _expiry?.Dispose();
            _expiry = null;
            while (_idle.Count > 0)
            {
                TimeSpan remaining = IdlePeriod - time.GetElapsedTime(_idle[0].Since);
                if (remaining > TimeSpan.Zero)
                {
                    ScheduleExpiry(remaining);
                    return;
                }

                KeepOrFree(RemoveIdle(0));

                // The burst is over, so its peak no longer limits how much may be kept.
                _peakBytes = _rentedBytes + IdleBytes;
            }
        }
    }

    // A kept buffer expires again after each period, so it is freed once memory is short or a newer one is there.
    private void KeepOrFree(IdleBuffer expired)
    {
        bool isTheOneToKeep = expired.MayBeKept && !_idle.Exists(other => other.MayBeKept);
        if (!isTheOneToKeep || isMemoryShort())
        {
            pages.Free(expired.Address, expired.Length);
            return;
        }

        if (!expired.IsKept)
        {
            pages.Offer(expired.Address, expired.Length);
        }

        _idle.Add(expired with { Since = time.GetTimestamp(), IsKept = true });
    }

    private void ScheduleExpiry(TimeSpan delay)
    {
        // The timer must not keep alive the async-local state of whichever request started it.
        using AsyncFlowControl noFlow = ExecutionContext.SuppressFlow();
        _expiry = time.CreateTimer(_ => FreeExpired(), null, delay, Timeout.InfiniteTimeSpan);
    }

    private void FreeOldest()
    {
        IdleBuffer oldest = RemoveIdle(0);
        pages.Free(oldest.Address, oldest.Length);
    }

    private IdleBuffer RemoveIdle(int index)
    {
        IdleBuffer buffer = _idle[index];
        _idle.RemoveAt(index);
        return buffer;
    }

    private readonly record struct IdleBuffer(
        nint Address, long Length, long Since, bool MayBeKept, bool IsKept = false);
}
