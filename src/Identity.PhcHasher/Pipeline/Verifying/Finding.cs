namespace Identity.PhcHasher.Pipeline;

/// <summary>What checking an <see cref="Attempt"/> found.</summary>
/// <param name="Result">The result, which does not yet say whether a new hash is made.</param>
/// <param name="Share">The work done, where 1 is every reading once; 0 if nothing tested the password.</param>
internal readonly record struct Finding(VerifyResult Result, double Share = 0)
{
    /// <summary>Whether the hash is out of date, the match proved the password, and the call may replace it.</summary>
    public bool NeedsNewHash { get; init; }

    public bool AskedEarlierHasher { get; init; }

    /// <summary>How long the check took, without its wait in a queue.</summary>
    public TimeSpan Spent { get; init; }
}
