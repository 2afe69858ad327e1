using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Benchmarks;

[CategoriesColumn]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class OtherBenchmarks
{
    private const string User = "user";

    private readonly PasswordHasher<string> _builtIn = new();
    private OtherContenders _contenders = null!;
    private string _builtInHash = null!;

    [GlobalSetup]
    public void WriteHashes()
    {
        _contenders = new OtherContenders();
        _builtInHash = _builtIn.HashPassword(User, StoredHash.Password);
    }

    [Benchmark(Baseline = true), BenchmarkCategory("scrypt")]
    public void PhcHasherScrypt() => _contenders.Scrypt.Verify();

    [Benchmark, BenchmarkCategory("scrypt")]
    public void LibsodiumScrypt() => _contenders.LibsodiumScrypt();

    [Benchmark(Baseline = true), BenchmarkCategory("bcrypt")]
    public void PhcHasherBcrypt() => _contenders.Bcrypt.Verify();

    [Benchmark, BenchmarkCategory("bcrypt")]
    public void BareBcrypt() => _contenders.BareBcrypt();

    [Benchmark(Baseline = true), BenchmarkCategory("PBKDF2")]
    public void PhcHasherPbkdf2() => _contenders.Pbkdf2.Verify();

    [Benchmark, BenchmarkCategory("PBKDF2")]
    public void BarePbkdf2() => _contenders.BarePbkdf2();

    [Benchmark(Baseline = true), BenchmarkCategory("for scale")]
    public void BuiltInHasher() => StoredHash.Require(
        _builtIn.VerifyHashedPassword(User, _builtInHash, StoredHash.Password) == PasswordVerificationResult.Success);
}
