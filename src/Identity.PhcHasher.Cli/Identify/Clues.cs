namespace Identity.PhcHasher.Cli.Identify;

/// <summary>What is known about one account, apart from the password itself.</summary>
/// <param name="Hash">The stored value.</param>
/// <param name="Salt">The value of a separate salt column.</param>
/// <param name="Pepper">The old system's secret.</param>
/// <param name="Iterations">The old system's iteration count.</param>
/// <param name="Password">What kinds of characters the password has.</param>
internal sealed record Clues(string Hash, string? Salt, string? Pepper, int? Iterations, PasswordTraits Password)
{
    // A record would print the hash and the pepper.
    public override string ToString() => nameof(Clues);
}
