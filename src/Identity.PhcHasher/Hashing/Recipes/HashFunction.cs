namespace Identity.PhcHasher.Hashing;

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

    /// <summary>All the bytes that a wrapped hash would store in clear text for this function.</summary>
    public virtual IEnumerable<byte[]> PublicData => [Salt];

    /// <summary>For a function that a policy can write, the length of the buffer that it rents; else 0.</summary>
    public virtual long PooledBytes => 0;

    public abstract Cost CostFor(int passwordLength);

    public abstract void Derive(ReadOnlySpan<byte> input, Span<byte> digest, in DeriveContext context);

    /// <summary>False when a match leaves open that the real password differs from this one.</summary>
    public virtual bool Proves(PasswordInput input) => true;

    /// <returns>False when the function does not apply to this input, and so cannot match it.</returns>
    public virtual bool TryDerive(PasswordInput input, Span<byte> digest, in DeriveContext context, out bool proves)
    {
        Derive(input.Bytes, digest, context);
        proves = Proves(input);
        return true;
    }
}
