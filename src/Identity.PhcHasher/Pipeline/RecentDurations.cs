namespace Identity.PhcHasher.Pipeline;

/// <summary>How long something took the last few times.</summary>
internal sealed class RecentDurations
{
    private const int Capacity = 15;

    // The first runs of a process include compilation and page faults.
    private const int Enough = 3;

    private readonly Queue<TimeSpan> _durations = new(Capacity);

    /// <summary>Null until there are enough to go by.</summary>
    public TimeSpan? Median
    {
        get
        {
            lock (_durations)
            {
                return _durations.Count < Enough ? null : _durations.Order().ElementAt((_durations.Count - 1) / 2);
            }
        }
    }

    public void Add(TimeSpan duration)
    {
        lock (_durations)
        {
            if (_durations.Count == Capacity)
            {
                _durations.Dequeue();
            }

            _durations.Enqueue(duration);
        }
    }
}
