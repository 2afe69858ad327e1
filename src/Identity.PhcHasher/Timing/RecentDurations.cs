namespace Identity.PhcHasher.Timing;

/// <summary>How long something took the last few times.</summary>
internal sealed class RecentDurations
{
    private const int Capacity = 15;

    // The first runs of a process include compilation and page faults.
    private const int Enough = 3;

    private readonly Queue<TimeSpan> _durations = new(Capacity);
    private TimeSpan _median;

    /// <summary>Null until there are enough to go by.</summary>
    public TimeSpan? Median => MedianOfAtLeast(Enough);

    /// <summary>The median of those that there are; null if there are none.</summary>
    public TimeSpan? Middle => MedianOfAtLeast(1);

    public void Add(TimeSpan duration)
    {
        lock (_durations)
        {
            if (_durations.Count == Capacity)
            {
                _durations.Dequeue();
            }

            _durations.Enqueue(duration);
            _median = _durations.Order().ElementAt((_durations.Count - 1) / 2);
        }
    }

    private TimeSpan? MedianOfAtLeast(int count)
    {
        lock (_durations)
        {
            return _durations.Count < count ? null : _median;
        }
    }
}
