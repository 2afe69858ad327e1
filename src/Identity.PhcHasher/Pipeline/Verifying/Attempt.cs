using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Pipeline;

/// <summary>One password on its way to one stored value.</summary>
/// <param name="Value">The value as the database returned it.</param>
/// <param name="Stored">That value, parsed.</param>
/// <param name="Password">The password, which has bytes.</param>
/// <param name="Call">The call.</param>
internal sealed record Attempt(string? Value, StoredHash Stored, Password Password, Call Call)
{
    private const int OrdinaryPasswordLength = 32;

    // About the time of a default hash.
    private const int NoticeableIterations = 100_000;

    private static readonly Group HeavyChecks = new("heavy checks", Limit: 1);

    /// <summary>The earlier hasher, if it may be asked about this value.</summary>
    public EarlierHasher? EarlierHasher { get; } =
        Call.EarlierHasher?.MayRead(Value, Stored, Call.Settings) == true ? Call.EarlierHasher : null;

    /// <summary>Whether the password's length makes the check much costlier, as it does for SHA-crypt.</summary>
    public bool IsHeavy { get; } = Stored.Problem is null
        && Password.Length > OrdinaryPasswordLength
        && Stored.CostFor(Password.Length).Iterations
            > (2 * Stored.CostFor(OrdinaryPasswordLength).Iterations) + NoticeableIterations;

    /// <summary>Whether the caller could store a new hash, and the policy could make one.</summary>
    public bool MayReplaceHash =>
        Call is { MayRehash: true, Settings.RehashEnabled: true } && Hasher.Refusal(Password, Call) is null;

    /// <param name="more">What else may run in the same turn.</param>
    public Job JobWith(Cost more) =>
        Call.JobFor("verify", Stored.Problem is null ? Stored.CostFor(Password.Length) + more : more) with
        {
            Group = IsHeavy ? HeavyChecks : null,
        };
}
