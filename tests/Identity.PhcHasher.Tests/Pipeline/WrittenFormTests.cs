using Identity.PhcHasher.Tests.Support;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Tests.Pipeline;

public sealed class WrittenFormTests
{
    [Theory]
    [InlineData("Argon2:Engine=Auto", @"^\$argon2id\$v=19\$m=65536,t=3,p=1\$[A-Za-z0-9+/]{22}\$[A-Za-z0-9+/]{43}$")]
    [InlineData("Algorithm=argon2i", @"^\$argon2i\$v=19\$m=65536,t=3,p=1\$")]
    [InlineData("Algorithm=Scrypt", @"^\$scrypt\$ln=17,r=8,p=1\$[A-Za-z0-9+/]{22}\$[A-Za-z0-9+/]{43}$")]
    [InlineData("Algorithm=Bcrypt", @"^\$2b\$12\$[A-Za-z0-9./]{53}$")]
    [InlineData("Algorithm=Pbkdf2Sha256", @"^\$pbkdf2-sha256\$i=600000\$[A-Za-z0-9+/]{22}\$[A-Za-z0-9+/]{43}$")]
    [InlineData("Algorithm=Pbkdf2Sha512", @"^\$pbkdf2-sha512\$i=220000\$[A-Za-z0-9+/]{22}\$[A-Za-z0-9+/]{86}$")]
    public void Defaults_give_canonical_strings(string setting, string pattern)
    {
        using var app = App.AtRealCost(setting);

        Assert.Matches(pattern, app.Hasher.HashPassword(new(), "password"));
    }

    [Fact]
    public void The_service_works_without_dependency_injection()
    {
        var service = new PasswordHashService();

        var hash = service.Hash("password");

        Assert.Equal(97, hash.Length);
        Assert.Equal(PasswordVerdict.Valid, service.Verify(hash, "password").Verdict);
    }

    [Theory]
    [InlineData("2a")]
    [InlineData("2y")]
    public void Bcrypt_writes_another_prefix_on_request(string revision)
    {
        var hash = App.HashWith("password", "Algorithm=Bcrypt", $"Bcrypt:Revision={revision}");

        Assert.StartsWith($"${revision}$05$", hash);
        Assert.True(BCrypt.Net.BCrypt.Verify("password", hash));
    }

    [Fact]
    public void The_built_in_hasher_is_content_with_IdentityV3()
    {
        using var app = App.AtRealCost("Algorithm=IdentityV3");

        var hash = app.Service.Hash("pässword");

        Assert.Equal(
            PasswordVerificationResult.Success,
            new PasswordHasher<object>().VerifyHashedPassword(new(), hash, "pässword"));
    }

    [Theory]
    [InlineData("password", "salt", 1, "0c60c80f961f0e71f3a9b524af6012062fe037a6")]
    [InlineData("password", "salt", 2, "ea6c014dc72d6f8ccd1ed92ace1d41f0d8de8957")]
    [InlineData("password", "salt", 4096, "4b007901b765489abead49d926f721d065a429c1")]
    [InlineData(
        "passwordPASSWORDpassword",
        "saltSALTsaltSALTsaltSALTsaltSALTsalt",
        4096,
        "3d2eec4fe41c849b80c8d83662c0e44a8b291a964cf2f07038")]
    [InlineData("pass\0word", "sa\0lt", 4096, "56fa6aa75548099dcc37d7f03425e0c3")]
    public void Reads_the_known_answers_of_RFC_6070(string password, string salt, int iterations, string key)
    {
        using var app = new App();
        var (saltBytes, digest) = (System.Text.Encoding.ASCII.GetBytes(salt), Convert.FromHexString(key));
        var stored = new PhcString("pbkdf2-sha1", null, [new("i", $"{iterations}")], saltBytes, digest);

        Assert.Equal(PasswordVerdict.ValidNeedsRehash, app.Verdict(stored.ToString(), password));
    }

    [Theory]
    [InlineData("Argon2id", 7)]
    [InlineData("Bcrypt", 15)]
    [InlineData("IdentityV3", 15)]
    public void A_salt_that_the_algorithm_cannot_take_is_refused(string algorithm, int length)
    {
        using var app = new App($"Algorithm={algorithm}");

        var error =
            Assert.Throws<ArgumentException>(() => app.Service.Hash("password", new() { Salt = new byte[length] }));

        Assert.Contains("salt", error.Message);
    }

    [Theory]
    [InlineData("password")]
    [InlineData("")]
    public void The_engine_never_changes_a_hash(string password)
    {
        using var ours = new App("Argon2:Engine=Vectorized", "Argon2:Parallelism=3");
        using var theirs = new App("Argon2:Engine=Konscious", "Argon2:Parallelism=3");
        var salted = new HashCallOptions { Salt = new byte[16] };

        Assert.Equal(ours.Service.Hash(password, salted), theirs.Service.Hash(password, salted));
        Assert.Contains("Vectorized", Assert.Single(ours.Logged("EngineChosen")).Message);
        Assert.Contains("Konscious", Assert.Single(theirs.Logged("EngineChosen")).Message);
    }

    [Fact]
    public void Konscious_gives_every_Argon2_row_its_match() => Assert.All(
        Vector.Of("argon2", "Argon2:Engine=Konscious").Where(pair => IsCheap(pair.App.Service.Inspect(pair.Row.Hash))),
        pair => Assert.Equal(pair.Row.Match, pair.App.Service.Verify(pair.Row.Hash, pair.Row.Password).IsMatch));

    private static bool IsCheap(HashInfo info) => !info.Parameters.Any(number => number is { Key: "m", Value: > 8192 });
}
