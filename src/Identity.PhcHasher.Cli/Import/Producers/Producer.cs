namespace Identity.PhcHasher.Cli.Import;

/// <summary>What is known of one system's users beyond the usual names of columns.</summary>
/// <param name="Name">As the result shows it.</param>
/// <param name="Rules">They come before the usual names, and <c>--map</c> comes before them.</param>
internal sealed record Producer(string Name, params Rule[] Rules)
{
    /// <summary>Columns that together show this producer. Empty if only the kind of file does.</summary>
    public string[] Signature { get; init; } = [];

    /// <summary>Columns that name a user who has neither name nor email, in order of preference.</summary>
    public string[] FallbackNames { get; init; } = [];

    /// <summary>Columns that are read by way of others, and so do not count as left out.</summary>
    public string[] Containers { get; init; } = [];

    /// <summary>Columns whose names suggest more than they mean here.</summary>
    public string[] Unrelated { get; init; } = [];

    /// <summary>A column whose lock always comes from failed logins, and is never a ban.</summary>
    public string? FailureLock { get; init; }
}

/// <summary>How a producer's columns give one field. It applies if the source has any of them.</summary>
/// <param name="Field">What it fills.</param>
/// <param name="Columns">In any case or spelling.</param>
/// <param name="Join">Gets their values, with null for a missing one. Null to take the one column as it is.</param>
internal sealed record Rule(UserField Field, string[] Columns, Func<string?[], string?>? Join = null);
