namespace Identity.PhcHasher.Cli.Settings;

/// <summary>One number of a policy's cost, under the name that a hash string gives it.</summary>
internal sealed record CostNumber(string Name, int Example, Action<int> Set)
{
    public static CostNumber[] Of(HashPolicy policy) => SectionOf(policy.Algorithm) switch
    {
        nameof(policy.Argon2) =>
        [
            new("m", 65536, value => policy.Argon2.MemoryKiB = value),
            new("t", 3, value => policy.Argon2.Iterations = value),
            new("p", 1, value => policy.Argon2.Parallelism = value),
        ],
        nameof(policy.Scrypt) =>
        [
            new("ln", 17, value => policy.Scrypt.LogN = value),
            new("r", 8, value => policy.Scrypt.BlockSize = value),
            new("p", 1, value => policy.Scrypt.Parallelism = value),
        ],
        nameof(policy.Bcrypt) => [new("cost", 12, value => policy.Bcrypt.Cost = value)],
        _ => [new("i", 600_000, value => policy.Pbkdf2.Iterations = value)],
    };

    /// <summary>The section of the configuration that holds this algorithm's cost.</summary>
    public static string SectionOf(string algorithm) =>
        Array.Find(
            [nameof(HashPolicy.Argon2), nameof(HashPolicy.Scrypt), nameof(HashPolicy.Bcrypt)],
            section => algorithm.StartsWith(section, StringComparison.OrdinalIgnoreCase))
        ?? nameof(HashPolicy.Pbkdf2);
}
