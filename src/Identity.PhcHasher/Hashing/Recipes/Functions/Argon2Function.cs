namespace Identity.PhcHasher.Hashing;

/// <summary>Argon2 (RFC 9106), and its older version 16.</summary>
internal sealed class Argon2Function : HashFunction
{
    public Argon2Function(
        Argon2Type type, long version, long memoryKiB, long passes, long lanes, byte[] salt, int length)
        : base(NameOf(type), salt, length)
    {
        MalformedHashException.ThrowUnless(version is 16 or 19, "the Argon2 version is neither 16 nor 19");
        MalformedHashException.ThrowUnless(passes > 0 && lanes > 0, "Argon2 needs at least one pass and one lane");
        MalformedHashException.ThrowUnless(memoryKiB / 8 >= lanes, "Argon2 needs at least 8 KiB for each lane");
        MalformedHashException.ThrowUnless(salt.Length >= 8, "Argon2 needs a salt of 8 bytes or more");
        (Type, Version, MemoryKiB, Passes, Lanes) = (type, (int)version, memoryKiB, passes, lanes);
    }

    public Argon2Type Type { get; }

    public int Version { get; }

    public long MemoryKiB { get; }

    public long Passes { get; }

    public long Lanes { get; }

    public byte[] AssociatedData { get; init; } = [];

    private byte[] Key { get; init; } = [];

    // Argon2 hashes the tag's length into the result, so a cut tag never matches.
    public override int MinimumLength => 4;

    public override IEnumerable<KeyValuePair<string, long>> Parameters =>
        [new("v", Version), new("m", MemoryKiB), new("t", Passes), new("p", Lanes)];

    public override long PooledBytes => VectorizedArgon2.MemoryBytes(ForEngine());

    public static Argon2Type TypeOf(string? name) => name switch
    {
        "argon2d" => Argon2Type.D,
        "argon2i" => Argon2Type.I,
        "argon2id" => Argon2Type.Id,
        _ => throw new MalformedHashException("the Argon2 type is none of d, i and id"),
    };

    /// <summary>With the inputs that a string leaves out. Associated data that the string does have is kept.</summary>
    public Argon2Function With(byte[] key, byte[] associatedData) =>
        new(Type, Version, MemoryKiB, Passes, Lanes, Salt, Length)
        {
            AssociatedData = AssociatedData.Length > 0 ? AssociatedData : associatedData,
            Key = key,
        };

    public override Cost CostFor(int passwordLength) => new(MemoryKiB, (double)MemoryKiB * Passes, Lanes: Lanes);

    public override void Derive(ReadOnlySpan<byte> input, Span<byte> digest, in DeriveContext context) =>
        Engines.Shared.Argon2(ForEngine(), input, Salt, Key, AssociatedData, digest, context);

    private Argon2Parameters ForEngine() => checked(new(Type, Version, (int)MemoryKiB, (int)Passes, (int)Lanes));

    private static string NameOf(Argon2Type type) => type switch
    {
        Argon2Type.D => "argon2d",
        Argon2Type.I => "argon2i",
        Argon2Type.Id => "argon2id",
        _ => throw new MalformedHashException("the Argon2 type is none of d, i and id"),
    };
}
