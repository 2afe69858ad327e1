namespace Identity.PhcHasher.Adapter;

internal enum RehashState
{
    /// <summary>None is due, or another login makes it.</summary>
    None,

    /// <summary>Another hasher makes it, and may set other columns too. So Identity saves it.</summary>
    LeftToIdentity,

    /// <summary>The new hash waits to be saved.</summary>
    Ready,

    Saved,

    /// <summary>It was due, and the row keeps its old hash.</summary>
    Lost,
}

/// <summary>Where one login's rehash stands.</summary>
internal sealed record Rehash(RehashState State)
{
    public static Rehash None { get; } = new(RehashState.None);

    /// <summary>The string to store, when it is ready.</summary>
    public string? Hash { get; init; }

    /// <summary>Whether the application's code asked for it, and so may have changed the user to suit it.</summary>
    public bool IsRequested { get; init; }

    /// <summary>Why it was lost. Safe to log.</summary>
    public string? Cause { get; init; }

    public static Rehash Lost(string cause) => new(RehashState.Lost) { Cause = cause };

    /// <summary>When the login ends: a hash that is still waiting is lost.</summary>
    public Rehash GiveUp(string cause) => State == RehashState.Ready ? Lost(cause) : this;
}
