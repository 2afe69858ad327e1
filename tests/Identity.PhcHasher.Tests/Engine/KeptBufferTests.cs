using Identity.PhcHasher.Hashing;
using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Engine;

/// <summary>An idle process keeps one buffer of the default policy's length.</summary>
public sealed class KeptBufferTests : IDisposable
{
    private const int Kept = 2048;

    private readonly RecordingPages _pages = new();

    private NativeMemoryPool Pool => _pages.Pool;

    public void Dispose() => _pages.Dispose();

    [Fact]
    public void After_a_burst_one_wiped_buffer_stays_and_serves_the_next_hash()
    {
        List<MemoryLease> burst = [.. new[] { Kept, Kept, 4 * Kept, Kept, Kept / 2 }.Select(n => Pool.Rent(n, Kept))];
        burst.ForEach(lease => lease.Dispose());

        Wait(periods: 1);
        Assert.Equal((Kept, 0), (_pages.HeldBytes, _pages.NonZeroBytes));

        Wait(periods: 100);
        Pool.Rent(Kept, Kept).Dispose();
        Assert.Equal((Kept, burst.Count, 1), (_pages.HeldBytes, _pages.Allocations, _pages.Offers));
    }

    [Theory]
    [InlineData(4 * Kept, Kept)]
    [InlineData(Kept / 2, Kept)]
    [InlineData(Kept, 0)]
    public void No_other_length_is_kept_and_none_if_that_is_turned_off(int length, int kept)
    {
        Pool.Rent(Kept, Kept).Dispose();
        Wait(periods: 1);

        Pool.Rent(length, kept).Dispose();
        Wait(periods: 1);

        Assert.Equal(0, _pages.HeldBytes);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void It_goes_back_when_memory_is_short(int periodsBefore)
    {
        Pool.Rent(Kept, Kept).Dispose();
        Wait(periodsBefore);
        Assert.Equal(Kept, _pages.HeldBytes);

        _pages.AreShort = true;
        Wait(periods: 1);

        Assert.Equal(0, _pages.HeldBytes);
    }

    [Fact]
    public void It_counts_as_new_memory_because_the_system_may_have_taken_its_pages()
    {
        Pool.Rent(Kept, Kept).Dispose();
        Assert.Equal((Kept, 0), Pool.Resident);

        Wait(periods: 1);
        Assert.Equal((0, 0), Pool.Resident);

        using MemoryLease lease = Pool.Rent(Kept, Kept);
        Assert.Equal(((0, 0), 2), (Pool.Resident, _pages.Populations));
    }

    [Theory]
    [InlineData("Argon2:MemoryKiB=64")]
    [InlineData("Argon2:MemoryKiB=100", "Argon2:Parallelism=3")]
    [InlineData("Algorithm=Scrypt", "Scrypt:Parallelism=2")]
    public void A_hash_of_the_default_policy_rents_the_length_that_is_kept(params string[] settings)
    {
        using var app = new App(settings);
        var call = app.Service.Begin(null);
        var context = call.JobFor("hash", default).Context;
        var (salt, digest) = (new byte[16], new byte[32]);

        if (call.Policy.Template is Argon2Function argon2)
        {
            Argon2Parameters cost = new(argon2.Type, 19, (int)argon2.MemoryKiB, 1, (int)argon2.Lanes);
            VectorizedArgon2.Derive(cost, [], salt, [], [], digest, context, VectorizedArgon2.Path, Pool);
        }
        else
        {
            Scrypt.Derive([], salt, logN: 4, blockSize: 8, parallelism: 2, digest, context, Pool);
        }

        Wait(periods: 2);
        Assert.InRange(_pages.HeldBytes, 16 * 1024, 100 * 1024);
    }

    [Theory]
    [InlineData(64, null, "Policies:admin:Argon2:MemoryKiB=128")]
    [InlineData(64, "admin", "Policies:admin:Argon2:MemoryKiB=128")]
    [InlineData(0, null, "Queue:KeepMemoryWhenIdle=false")]
    [InlineData(0, null, "Algorithm=Bcrypt")]
    public void Only_the_default_policy_and_the_setting_say_what_is_kept(int kibibytes, string? policy, string setting)
    {
        using var app = new App(setting);

        var job = app.Service.Begin(new() { Policy = policy }).JobFor("hash", default);

        Assert.Equal(kibibytes * 1024, job.Context.KeptBytes);
    }

    [Fact]
    public void A_hash_on_offered_pages_of_the_system_gives_the_same_tag()
    {
        var pool = new NativeMemoryPool(new SystemPages(), _pages.Clock, isMemoryShort: () => false);
        Argon2Parameters cost = new(Argon2Type.Id, 19, MemoryKiB: 4096, Passes: 2, Lanes: 1);
        var context = new DeriveContext { KeptBytes = VectorizedArgon2.MemoryBytes(cost) };
        var (fresh, kept) = (new byte[32], new byte[32]);

        VectorizedArgon2.Derive(cost, [], new byte[16], [], [], fresh, context, VectorizedArgon2.Path, pool);
        Wait(periods: 1);
        VectorizedArgon2.Derive(cost, [], new byte[16], [], [], kept, context, VectorizedArgon2.Path, pool);

        pool.ReleaseIdle();
        Assert.Equal(fresh, kept);
    }

    private void Wait(int periods)
    {
        for (int period = 0; period < periods; period++)
        {
            _pages.Clock.Advance(NativeMemoryPool.IdlePeriod);
        }
    }
}
