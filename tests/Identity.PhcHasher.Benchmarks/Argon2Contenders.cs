using Konscious.Security.Cryptography;
using Org.BouncyCastle.Crypto.Generators;
using BouncyParameters = Org.BouncyCastle.Crypto.Parameters.Argon2Parameters;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>Ways to verify one Argon2id hash. Ours uses one thread, as it does under load.</summary>
internal sealed class Argon2Contenders(int memoryMiB, int passes, int lanes = 1)
{
    private const int TagLength = 32;

    public StoredHash Hash { get; } = new(new PhcPasswordHasherOptions
    {
        Argon2 = { MemoryKiB = memoryMiB * 1024, Iterations = passes, Parallelism = lanes },
        Queue = { Concurrency = 1 },
    });

    private int MemoryKiB => memoryMiB * 1024;

    public void Ours() => Hash.Verify();

    public void Libsodium() => StoredHash.Require(
        Sodium.VerifyArgon2(Hash.Text, StoredHash.PasswordBytes, (ulong)StoredHash.PasswordBytes.Length) == 0);

    public void Konscious()
    {
        using var argon2 = new Argon2id(StoredHash.PasswordBytes)
        {
            Salt = Hash.Salt,
            MemorySize = MemoryKiB,
            Iterations = passes,
            DegreeOfParallelism = lanes,
        };
        Hash.RequireDigest(argon2.GetBytes(TagLength));
    }

    public void BouncyCastle()
    {
        var generator = new Argon2BytesGenerator();
        generator.Init(new BouncyParameters.Builder(BouncyParameters.Argon2id)
            .WithSalt(Hash.Salt).WithMemoryAsKB(MemoryKiB).WithIterations(passes).WithParallelism(lanes).Build());
        byte[] tag = new byte[TagLength];
        generator.GenerateBytes(StoredHash.PasswordBytes, tag);
        Hash.RequireDigest(tag);
    }

    public void Isopoh() =>
        StoredHash.Require(global::Isopoh.Cryptography.Argon2.Argon2.Verify(Hash.Text, StoredHash.Password));
}
