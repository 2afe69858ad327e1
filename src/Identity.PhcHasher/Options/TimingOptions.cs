namespace Identity.PhcHasher;

/// <summary>How long a failed login lasts. It takes as long as the costliest kind of hash that logins meet.</summary>
public sealed class TimingOptions
{
    internal TimingOptions()
    {
    }

    /// <summary>The least time, from the first request on. <c>phc audit</c> prints the value for a table.</summary>
    public TimeSpan Floor { get; set; }

    /// <summary>No failed login is made to last longer than this. 1 second by default; zero turns waiting off.</summary>
    public TimeSpan Cap { get; set; } = TimeSpan.FromSeconds(1);
}
