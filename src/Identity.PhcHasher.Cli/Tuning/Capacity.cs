namespace Identity.PhcHasher.Cli.Tuning;

/// <summary>How many hashes run at once, and how long each may take.</summary>
internal readonly record struct Capacity(int AtOnce, TimeSpan Allowed)
{
    // Logins come at random, so a machine that is never idle has a queue that grows without end.
    private const double HighestLoad = 0.8;

    /// <summary>Uses no more cores than the rate needs, since each further one takes memory from the others.</summary>
    public static Capacity For(int cores, TimeSpan target, double? loginsPerSecond)
    {
        if (loginsPerSecond is not { } rate)
        {
            return new(cores, target);
        }

        var atOnce = (int)Math.Min(cores, Math.Ceiling(rate * target.TotalSeconds / HighestLoad));
        return new(atOnce, TimeSpan.FromSeconds(Math.Min(target.TotalSeconds, HighestLoad * atOnce / rate)));
    }
}
