using Identity.PhcHasher.Tests.Support;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Logging;

namespace Identity.PhcHasher.Tests.Pipeline;

public sealed class VerdictTests : IDisposable
{
    private const string Salt = "c29tZXNhbHRzb21lc2FsdA";
    private const string Tail = $"${Salt}$AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA";
    private const string BcryptTail = "CmkuiOyLbfCrMhKHX3uKFO.coOgX.Q0UO/r/elJEswECqb0I.OrLW";

    private readonly App _app = new();

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData("hunter2", PasswordVerdict.Unrecognized, "no format")]
    [InlineData("5f4dcc3b5aa765d61d8327deb882cf99", PasswordVerdict.Unrecognized, "Enabled, and Function to md5")]
    [InlineData("W6ph5Mm5Pz8GgiULbPgzG37mj9g=", PasswordVerdict.Unrecognized, "base64, and Function to sha1")]
    [InlineData("$balloon$s=1" + Tail, PasswordVerdict.Unrecognized, "unknown algorithm: balloon")]
    [InlineData("$argon2id$v=19$t=3,p=1" + Tail, PasswordVerdict.Malformed, "argon2id: parameter m is missing")]
    [InlineData("$argon2id$v=19$m=65536,t=3,p=1$" + Salt, PasswordVerdict.Malformed, "cut short")]
    [InlineData($"$argon2id$v=19$m=64,t=1,p=1${Salt}$", PasswordVerdict.Malformed, "empty")]
    [InlineData($"$argon2id$v=19$m=64,t=1,p=1${Salt}$AAAA", PasswordVerdict.Malformed, "too short")]
    [InlineData($"$pbkdf2-sha256$i=1${Salt}$AAAAAAAAAAAA", PasswordVerdict.Malformed, "too short")]
    [InlineData("$2b$11$CmkuiOyLbfCrMhKHX3uKFO.coOgX.Q0UO/r/elJEswE", PasswordVerdict.Malformed, "cut short")]
    [InlineData("$2b$31$" + BcryptTail, PasswordVerdict.OverLimit, "Limits:BcryptCost")]
    [InlineData("$argon2id$v=19$m=4294967295,t=1,p=1" + Tail, PasswordVerdict.OverLimit, "Limits:MemoryKiB")]
    [InlineData("$argon2id$v=19$m=8,t=2000000000,p=1" + Tail, PasswordVerdict.OverLimit, "Limits:MemoryWorkKiB")]
    [InlineData("$argon2id$v=19$m=65536,t=1,p=4096" + Tail, PasswordVerdict.OverLimit, "Limits:Lanes")]
    [InlineData("$scrypt$ln=63,r=8,p=1" + Tail, PasswordVerdict.OverLimit, "Limits:MemoryKiB")]
    [InlineData("$scrypt$ln=1,r=1,p=1000000000" + Tail, PasswordVerdict.OverLimit, "Limits:")]
    [InlineData("$pbkdf2-sha256$i=2000000000" + Tail, PasswordVerdict.OverLimit, "Limits:Iterations")]
    [InlineData("$pbkdf2-sha1$i=60000000" + Tail, PasswordVerdict.OverLimit, "120000000 iterations")]
    [InlineData(
        "$5$rounds=999999999$salt$AhI5I0bTljJX/mmMWq0SLO7uE3OfpFS95YsqLlQv/I6",
        PasswordVerdict.OverLimit,
        "Limits:Iterations")]
    [InlineData("{noop}hunter2", PasswordVerdict.Unsupported, "AllowPlaintext")]
    [InlineData("hunter2|0|AAAA", PasswordVerdict.Unsupported, "AllowPlaintext")]
    [InlineData("$firebase-scrypt$AAAA$AAAA", PasswordVerdict.Unsupported, "Legacy:firebase:Enabled")]
    public void An_unusable_string_fails_with_its_cause_logged(string stored, PasswordVerdict verdict, string cause)
    {
        Assert.Equal(PasswordVerificationResult.Failed, _app.Hasher.VerifyHashedPassword(new(), stored, "hunter2"));

        var log = Assert.Single(_app.Logged("NotVerifiable"));
        Assert.Equal((2, LogLevel.Warning), (log.Id.Id, log.Level));
        Assert.Contains(cause, log.Message);
        Assert.DoesNotContain(stored, log.Message);
        Assert.DoesNotContain("hunter2", log.Message);
        Assert.Equal(verdict, _app.Verdict(stored, "hunter2"));
        Assert.Equal(verdict, _app.Service.Inspect(stored).Verdict);
        Assert.False(_app.Service.NeedsRehash(stored));
    }

    [Theory]
    [InlineData("$argon2id$v=19$m=2097152,t=1,p=4" + Tail)]
    [InlineData("$argon2id$v=19$m=1048576,t=4,p=1" + Tail)]
    [InlineData("$scrypt$ln=20,r=8,p=1" + Tail)]
    [InlineData("$2b$16$" + BcryptTail)]
    [InlineData("$pbkdf2-sha1$i=12000000" + Tail + "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA")]
    public void The_default_limits_admit_real_costs(string stored) =>
        Assert.Matches("^$|this process may use", _app.Service.Inspect(stored).Cause ?? "");

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("      ")]
    [InlineData("!")]
    [InlineData("!0123456789012345678901234567890123456789")]
    public void An_account_without_a_password_matches_nothing_and_is_no_warning(string? stored)
    {
        Assert.All(["", stored, null], password => Assert.False(_app.Service.Verify(stored, password).IsMatch));
        Assert.Equal(PasswordVerdict.NoPassword, _app.Verdict(stored, ""));
        Assert.Empty(_app.Logged("NotVerifiable"));
    }

    [Fact]
    public void A_wrong_password_is_counted_and_not_logged()
    {
        using var verifications = _app.Collect<long>("phc.verifications");
        using var durations = _app.Collect<double>("phc.duration");

        Assert.Equal(PasswordVerdict.WrongPassword, _app.Verdict(_app.Service.Hash("right"), "wrong"));

        var counted = Assert.Single(verifications.GetMeasurementSnapshot());
        Assert.Equal(["argon2", "WrongPassword"], [counted.Tags["format"], counted.Tags["verdict"]]);
        Assert.Equal(["hash", "verify"], durations.GetMeasurementSnapshot().Select(m => m.Tags["operation"]));
        Assert.Empty(_app.Logged("NotVerifiable"));
    }

    [Fact]
    public void A_null_password_is_not_the_empty_one() =>
        Assert.Equal(PasswordVerdict.WrongPassword, _app.Verdict(_app.Service.Hash(""), null));

    [Fact]
    public void A_lone_surrogate_verifies_as_it_was_hashed()
    {
        foreach (var algorithm in HashAlgorithms.All)
        {
            using var app = new App($"Algorithm={algorithm}");
            Assert.Equal(PasswordVerdict.Valid, app.Verdict(app.Service.Hash("a\ud800"), "a\ud800"));
        }
    }

    [Fact]
    public void The_password_limit_counts_bytes()
    {
        var longest = new string('é', 2048);
        var hash = _app.Service.Hash(longest);

        Assert.Equal(PasswordVerdict.Valid, _app.Verdict(hash, longest));
        Assert.Equal(PasswordVerdict.OverLimit, _app.Verdict(hash, longest + "x"));
        Assert.Equal(PasswordVerdict.OverLimit, _app.Service.Verify(hash, new byte[4097]).Verdict);
        Assert.Contains("4096 bytes", _app.Service.CheckNewPassword(longest + "x"));
        Assert.Throws<ArgumentException>(() => _app.Service.Hash(longest + "x"));
    }

    [Fact]
    public void Huge_input_is_refused_without_being_copied()
    {
        var (hash, huge) = (_app.Service.Hash("password"), new string('x', 50_000_000));
        var padded = huge + " ";
        var before = GC.GetAllocatedBytesForCurrentThread();

        PasswordVerdict[] verdicts = [_app.Verdict(hash, huge), _app.Verdict(huge, "x"), _app.Verdict(padded, "x")];

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
        Assert.All(verdicts, verdict => Assert.Equal(PasswordVerdict.OverLimit, verdict));
    }

    [Fact]
    public void All_readings_count_together()
    {
        using var app = new App("Limits:BcryptCost=13", "Legacy:pwd-hasher:Enabled=true", "Legacy:pwd-hasher:Pepper=p");

        Assert.True(app.Service.Inspect("$2b$09$" + BcryptTail).IsReadable);
        Assert.Equal(PasswordVerdict.OverLimit, app.Service.Inspect("$2b$10$" + BcryptTail).Verdict);
    }

    [Fact]
    public void A_hash_larger_than_the_machine_fails_cleanly()
    {
        using var app = new App($"Limits:MemoryKiB={int.MaxValue}", $"Limits:MemoryWorkKiB={int.MaxValue}");

        var result = app.Service.Verify($"$argon2id$v=19$m={int.MaxValue},t=1,p=1" + Tail, "password");

        Assert.Equal(PasswordVerdict.OverLimit, result.Verdict);
        Assert.Contains("this process may use", Assert.Single(app.Logged("OperatorFault")).Message);
    }

    [Fact]
    public void Nesting_is_bounded()
    {
        string[] nested =
        [
            string.Concat(Enumerable.Repeat("{bcrypt}", 400)) + "$2b$04$" + BcryptTail,
            string.Concat(Enumerable.Repeat("{CRYPT}", 400)) + "$2b$04$" + BcryptTail,
            "{\"hashMethod\":" + new string('[', 2000) + new string(']', 2000) + "}",
            "$pep1-pep1-argon2id$v=19$m=64,t=1,p=1,keyid=k1" + Tail,
            "$wrap1-wrap1-argon2id$v=19$m=64,t=1,p=1,recipe=AAAA" + Tail,
        ];

        Assert.All(nested, stored => Assert.False(_app.Service.Inspect(stored).IsReadable));
    }

    [Fact]
    public void Inspect_describes_a_hash_without_its_password()
    {
        var info = _app.Service.Inspect("$argon2i$v=19$m=4096,t=3,p=2" + Tail);

        Assert.Equal(("argon2", "argon2i", 32), (info.Format, info.Algorithm, info.DigestLength));
        Assert.Equal([new("v", 19), new("m", 4096), new("t", 3), new("p", 2)], info.Parameters);
        Assert.Equal("somesaltsomesalt"u8, info.Salt.Span);
        Assert.Equal(RehashReasons.OtherAlgorithm, info.RehashReasons);
    }
}
