namespace Identity.PhcHasher.Pipeline;

/// <summary>How long something took the last few times. Not thread-safe.</summary>
internal sealed class RecentDurations
{
    private const int Capacity = 15;

    private readonly Queue<TimeSpan> _durations = new(Capacity);

    public int Count => _durations.Count;

    /// <summary>Of an even number of durations, the lower of the two in the middle.</summary>
    public TimeSpan Median { get; private set; }

    public void Add(TimeSpan duration)
    {
        if (_durations.Count == Capacity)
        {
            _durations.Dequeue();
        }

        _durations.Enqueue(duration);
        Median = _durations.Order().ElementAt((_durations.Count - 1) / 2);
    }
}
