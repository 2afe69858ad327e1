using Identity.PhcHasher.Kdf;

namespace Identity.PhcHasher.Recipes;

/// <summary>
/// A function with its cost and salt. Making one refuses parameters that the function is not defined for, and
/// does no work; whether the cost is acceptable is the pipeline's question.
/// </summary>
internal abstract class HashFunction(string name, byte[] salt, int length)
{
    public string Name { get; } = name;

    public byte[] Salt { get; } = salt;

    /// <summary>The digest's length in bytes.</summary>
    public int Length { get; } = length;

    /// <summary>
    /// Below this, a wrong password matches too easily, because a shorter digest is a prefix of a longer.
    /// </summary>
    public virtual int MinimumLength => 10;

    public virtual IEnumerable<KeyValuePair<string, long>> Parameters => [];

    public abstract Cost CostFor(int passwordLength);

    public abstract void Derive(ReadOnlySpan<byte> input, Span<byte> digest, in DeriveContext context);

    /// <summary>False when a match leaves open that the real password differs from this one.</summary>
    public virtual bool Proves(PasswordInput input) => true;
}
