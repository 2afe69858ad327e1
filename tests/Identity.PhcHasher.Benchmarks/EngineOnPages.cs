using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>Our Argon2 engine at the default policy, on a pool of its own that keeps nothing when idle.</summary>
internal sealed class EngineOnPages(IPageSource pages)
{
    private static readonly Argon2Parameters Policy = new(Argon2Type.Id, 19, MemoryKiB: 65536, Passes: 3, Lanes: 1);

    private readonly NativeMemoryPool _pool = new(pages, TimeProvider.System, isMemoryShort: () => false);
    private readonly StoredHash _hash = new(new() { Queue = { KeepMemoryWhenIdle = false } });

    public void Verify()
    {
        byte[] tag = new byte[_hash.Digest.Length];
        VectorizedArgon2.Derive(
            Policy, StoredHash.PasswordBytes, _hash.Salt, [], [], tag, default, VectorizedArgon2.Path, _pool);
        _hash.RequireDigest(tag);
    }

    public void VerifyOnNewMemory()
    {
        Release();
        Verify();
    }

    public void Release()
    {
        _pool.ReleaseIdle();
        NativeMemoryPool.Shared.ReleaseIdle();
    }
}
