using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Pipeline;

/// <summary>Stored hashes that take the same time to check.</summary>
/// <param name="Format">Their format.</param>
/// <param name="Function">Their first function, or the external system that checks them.</param>
/// <param name="Cost">The cost of all their readings.</param>
/// <param name="EarlierLength">If the earlier hasher is asked, their length: nothing else shows its cost.</param>
internal readonly record struct HashKind(string? Format, string? Function, Cost Cost, int? EarlierLength = null);

/// <summary>Learns how long a failed login can take: the slowest kind of check, and the work around it.</summary>
internal sealed class TimingFloor(TimeProvider time)
{
    // Checks of one kind vary a little. With this margin nearly all of them end before the floor.
    private const double Margin = 1.1;
    private const int MaxKinds = 64;

    // By time, not by count: otherwise a burst of logins for unknown users would make it forget.
    private static readonly TimeSpan Memory = TimeSpan.FromDays(1);

    private readonly Lock _gate = new();
    private readonly Dictionary<HashKind, (RecentDurations Durations, long LastMet)> _kinds = [];
    private readonly RecentDurations _around = new();

    /// <summary>The slowest kind's check. Zero until a login has met a hash.</summary>
    public TimeSpan OfCheck
    {
        get
        {
            lock (_gate)
            {
                return _kinds.Keys.Select(UsualTimeOf).Max() * Margin ?? TimeSpan.Zero;
            }
        }
    }

    /// <summary>
    /// The lookup and the count of a failure, which are alike for every kind. One time alone teaches nothing: it may
    /// be that of a cold start, or of a slow save.
    /// </summary>
    public TimeSpan AroundCheck
    {
        get
        {
            lock (_gate)
            {
                return _around.Count > 1 ? _around.Median * Margin : TimeSpan.Zero;
            }
        }
    }

    public void AddAroundCheck(TimeSpan spent)
    {
        lock (_gate)
        {
            _around.Add(spent);
        }
    }

    /// <summary>Null if no login has met this kind lately.</summary>
    public TimeSpan? UsualTimeOf(HashKind kind)
    {
        lock (_gate)
        {
            return _kinds.TryGetValue(kind, out var known) && time.GetElapsedTime(known.LastMet) < Memory
                ? known.Durations.Median
                : null;
        }
    }

    /// <param name="kind">The kind that a login met.</param>
    /// <param name="spent">How long a wrong password takes against it.</param>
    /// <param name="isGuess">Whether to use that time only if there is no other.</param>
    public void Add(HashKind kind, TimeSpan spent, bool isGuess = false)
    {
        lock (_gate)
        {
            var isNew = UsualTimeOf(kind) is null;
            var durations = isNew ? new() : _kinds[kind].Durations;
            if (isNew || !isGuess)
            {
                durations.Add(spent);
            }

            _kinds[kind] = (durations, time.GetTimestamp());
            if (_kinds.Count > MaxKinds)
            {
                _kinds.Remove(_kinds.Keys.MinBy(known => UsualTimeOf(known) ?? TimeSpan.Zero));
            }
        }
    }
}
