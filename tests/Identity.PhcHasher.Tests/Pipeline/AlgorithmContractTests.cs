using System.Text;
using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Pipeline;

/// <summary>What holds for every algorithm that can be written, an application's own included.</summary>
public sealed class AlgorithmContractTests
{
    private const string Password = "correct horse";

    public static TheoryData<string> Algorithms => [.. HashAlgorithms.All, "demo"];

    public static TheoryData<string> AllButIdentityV3 => [.. HashAlgorithms.All.Except(["IdentityV3"]), "demo"];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Accepts_its_password_and_no_neighbour(string algorithm)
    {
        using var app = Using(algorithm);
        string[] passwords = ["", " ", "a", "a ", " a", "A", "\u00e9", "e\u0301", "密码🔑", new('x', 70), new('x', 71)];

        foreach (var password in passwords)
        {
            var hash = app.Service.Hash(password);
            Assert.All(passwords, attempt => Assert.Equal(
                attempt == password ? PasswordVerdict.Valid : PasswordVerdict.WrongPassword,
                app.Verdict(hash, attempt)));
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public async Task Text_and_bytes_sync_and_async_agree(string algorithm)
    {
        using var app = Using(algorithm);
        var (service, bytes) = (app.Service, Encoding.UTF8.GetBytes("pä€"));
        var salted = new HashCallOptions { Salt = [.. "sixteen byte slt"u8] };

        var hash = service.Hash("pä€", salted);

        Assert.Equal(hash, service.Hash(bytes, salted));
        Assert.Equal(hash, await service.HashAsync("pä€", salted));
        Assert.Equal(hash, await service.HashAsync(bytes, salted));
        Assert.True(service.Verify(hash, bytes).IsMatch);
        Assert.True((await service.VerifyAsync(hash, bytes)).IsMatch);
        Assert.True((await service.VerifyAsync(hash, "pä€")).IsMatch);
        Assert.Equal(salted.Salt, service.Inspect(hash).Salt.ToArray());
        Assert.Equal("pä€", Encoding.UTF8.GetString(bytes));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Takes_bytes_that_are_not_text(string algorithm)
    {
        using var app = Using(algorithm);

        var hash = app.Service.Hash([0xFF, 0xFE, 0x80]);

        Assert.True(app.Service.Verify(hash, [0xFF, 0xFE, 0x80]).IsMatch);
        Assert.False(app.Service.Verify(hash, [0xFF, 0xFE, 0x81]).IsMatch);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Salts_each_hash_anew(string algorithm)
    {
        using var app = Using(algorithm);

        var salts =
            Enumerable.Range(0, 8).Select(_ => app.Service.Inspect(app.Service.Hash(Password)).Salt.ToArray()).ToList();

        Assert.All(salts, salt => Assert.Equal(16, salt.Length));
        Assert.Equal(8, salts.Select(Convert.ToHexString).Distinct().Count());
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Verifies_as_a_database_returns_it(string algorithm)
    {
        using var app = Using(algorithm);
        var hash = app.Service.Hash(Password);

        Assert.All(
            [hash.PadRight(8000), hash.PadRight(255, '\0'), hash + "\r\n", hash + "\n", hash + "\r\n  "],
            padded => Assert.Equal(PasswordVerdict.Valid, app.Verdict(padded, Password)));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Refuses_a_tampered_digest(string algorithm)
    {
        using var app = Using(algorithm);
        var hash = app.Service.Hash(Password).ToCharArray();

        hash[^8] = hash[^8] == 'A' ? 'B' : 'A';

        Assert.Equal(PasswordVerdict.WrongPassword, app.Verdict(new(hash), Password));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Is_read_and_replaced_under_every_other_policy(string algorithm)
    {
        using var writer = Using(algorithm);
        var hash = writer.Service.Hash(Password);

        foreach (var other in HashAlgorithms.All.Except([algorithm]))
        {
            using var reader = Using(other);
            Assert.Equal(PasswordVerdict.ValidNeedsRehash, reader.Verdict(hash, Password));
            Assert.True(reader.Service.NeedsRehash(hash));
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public async Task Reports_progress_that_rises_to_one(string algorithm)
    {
        using var app = Using(algorithm);
        var (hashing, verifying) = (new Reports(), new Reports());

        var hash = await app.Service.HashAsync(Password, new() { Progress = hashing });
        var result = await app.Service.VerifyAsync(hash, Password, new() { Progress = verifying });

        Assert.True(result.IsMatch);
        Assert.All([hashing, verifying], reports =>
        {
            Assert.Equal(reports.Distinct().Order(), reports);
            Assert.Equal(1, reports[^1]);
        });
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public async Task Does_not_start_when_cancelled(string algorithm)
    {
        using var app = Using(algorithm);
        var (hash, cancelled) = (app.Service.Hash(Password), new CancellationToken(true));

        Assert.ThrowsAny<OperationCanceledException>(() => app.Service.Hash(Password, null, cancelled));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => app.Service.VerifyAsync(hash, Password, null, cancelled));
    }

    [Theory]
    [InlineData("Argon2id", "Argon2:Iterations=200000")]
    [InlineData("Scrypt", "Scrypt:Parallelism=100000")]
    [InlineData("Bcrypt", "Bcrypt:Cost=18")]
    public async Task Stops_in_the_middle_of_a_hash(string algorithm, string costly)
    {
        using var app = Using(algorithm, costly);
        using var stop = new CancellationTokenSource();
        var reports = new Reports { OnReport = stop.Cancel };

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => app.Service.HashAsync(Password, new() { Progress = reports }, stop.Token));

        Assert.InRange(reports[^1], double.Epsilon, 0.1);
    }

    [Theory]
    [MemberData(nameof(AllButIdentityV3))]
    public void Takes_a_pepper_and_gives_the_same_string_back(string algorithm)
    {
        using var plain = Using(algorithm);
        using var peppered = Using(algorithm, App.Peppered);
        var salted = new HashCallOptions { Salt = new byte[16] };

        var hash = peppered.Service.Hash(Password, salted);

        Assert.StartsWith("pep1-", PhcString.Parse(hash).Id);
        Assert.Equal(PasswordVerdict.Valid, peppered.Verdict(hash, Password));
        Assert.Equal(PasswordVerdict.WrongPassword, peppered.Verdict(hash, "wrong"));
        Assert.Equal(plain.Service.Hash(Password, salted), peppered.Service.RemovePepper(hash).Hash);
    }

    [Theory]
    [MemberData(nameof(AllButIdentityV3))]
    public void Wraps_and_is_wrapped(string algorithm)
    {
        using var app = Using(algorithm);
        using var other = Using(algorithm == "Scrypt" ? "Argon2id" : "Scrypt");

        string[] wrapped =
            [app.Service.Wrap(other.Service.Hash(Password)).Hash, other.Service.Wrap(app.Service.Hash(Password)).Hash];

        Assert.All(wrapped, hash =>
        {
            Assert.StartsWith("wrap1-", PhcString.Parse(hash).Id);
            Assert.Equal(PasswordVerdict.ValidNeedsRehash, app.Verdict(hash, Password));
            Assert.Equal(PasswordVerdict.WrongPassword, app.Verdict(hash, "wrong"));
        });
    }

    private static App Using(string algorithm, params string[] settings) =>
        new(builder => builder.AddFormat<DemoAlgorithm>(), [$"Algorithm={algorithm}", .. settings]);

    private sealed class Reports : List<double>, IProgress<double>
    {
        public Action OnReport { get; init; }

        public void Report(double value)
        {
            Add(value);
            OnReport?.Invoke();
        }
    }
}
