using BenchmarkDotNet.Attributes;

namespace Identity.PhcHasher.Benchmarks;

// BenchmarkDotNet derives from these classes, so they are public and not sealed.
public class Argon2Benchmarks
{
    private Argon2Contenders _contenders = null!;

    [Params(19, 64, 256)]
    public int MiB { get; set; }

    /// <summary>OWASP's 19 MiB goes with two passes, the larger sizes with three.</summary>
    [GlobalSetup]
    public void WriteHash() => _contenders = new Argon2Contenders(MiB, passes: MiB == 19 ? 2 : 3);

    [Benchmark(Baseline = true)]
    public void PhcHasher() => _contenders.Ours();

    [Benchmark]
    public void Libsodium() => _contenders.Libsodium();

    [Benchmark]
    public void Konscious() => _contenders.Konscious();

    [Benchmark]
    public void BouncyCastle() => _contenders.BouncyCastle();

    [Benchmark]
    public void Isopoh() => _contenders.Isopoh();
}
