using System.Security.Cryptography;
using Identity.PhcHasher.Pipeline;
using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Pipeline;

public sealed class EarlierHasherRuleTests
{
    private const string Password = "password";

    private static readonly string Bcrypt = App.HashWith("other", "Algorithm=Bcrypt");
    private static readonly string Theirs = "own:" + Convert.ToHexString(SHA256.HashData("any"u8));

    public static TheoryData<string> Rows => [Theirs, Bcrypt, "$2b$05$cut" + Theirs[4..], Password];

    [Theory, MemberData(nameof(Rows), DisableDiscoveryEnumeration = true)]
    public async Task A_match_that_depends_on_the_digest_is_upgraded(string row)
    {
        using var app = new App();

        var result = await app.SignInAsync(row, Password, (stored, typed) => (stored, typed) == (row, Password));

        Assert.Equal("earlier-hasher", result.Format);
        Assert.Equal(PasswordVerdict.Valid, app.Verdict(result.NewHash, Password));
    }

    [Theory]
    [InlineData("seven..", true)]
    [InlineData("eight...", false)]
    [InlineData("eight... and a typo", false)]
    [InlineData("a\0b", false)]
    public async Task A_match_that_may_not_prove_the_whole_password_is_not_upgraded(string typed, bool isUpgraded)
    {
        using var app = new App();

        var result = await app.SignInAsync(
            Theirs, typed, (row, other) => row == Theirs && other.Take(8).SequenceEqual(typed.Take(8)));

        Assert.Equal((true, isUpgraded), (result.IsMatch, result.NewHash is not null));
    }

    [Fact]
    public void A_changed_digest_leaves_every_known_string_well_formed_and_its_cost_alone()
    {
        foreach (var algorithm in (string[])["Argon2id", "Scrypt", "Bcrypt", "Pbkdf2Sha256", "IdentityV3"])
        {
            using var app = new App($"Algorithm={algorithm}");
            var random = new Random(1);
            for (var run = 0; run < 50; run++)
            {
                var salt = new byte[16];
                random.NextBytes(salt);
                var hash = app.Service.Hash(Password, new() { Salt = salt });

                var changed = StoredText.WithOtherDigest(hash, Password);

                Assert.Equal(app.Service.Inspect(hash).Parameters, app.Service.Inspect(changed).Parameters);
                Assert.False(app.Service.Verify(changed, Password).IsMatch);
            }
        }
    }

    [Theory]
    [InlineData("null")]
    [InlineData("peppered")]
    [InlineData("wrapped")]
    [InlineData("$pep1-damaged")]
    [InlineData("$wrap1-damaged")]
    [InlineData("$external$ldap")]
    [InlineData("bcrypt", "Limits:BcryptCost=4")]
    [InlineData("long")]
    [InlineData("bcrypt", "AllowedFormats=phpass")]
    [InlineData("theirs", "AllowedFormats=bcrypt")]
    [InlineData("theirs", "Pepper:Required=true")]
    [InlineData("theirs", "UseEarlierHasher=false")]
    public async Task It_is_not_asked_about(string row, params string[] settings)
    {
        using var app = new App([.. App.Peppered, .. settings]);
        using var plain = new App();
        var value = row switch
        {
            "null" => null,
            "peppered" => app.Service.Hash("other"),
            "wrapped" => plain.Service.Wrap(Bcrypt).Hash,
            "bcrypt" => Bcrypt,
            "long" => new string('x', 5000),
            _ => row,
        };
        var asked = false;

        var result = await app.SignInAsync(value, Password, _ => asked = true);

        Assert.Equal((false, false), (result.IsMatch, asked));
    }

    [Fact]
    public async Task A_hasher_that_accepts_plaintext_does_not_make_a_hash_its_own_password()
    {
        using var app = new App();
        var hash = app.Service.Hash(Password);

        Assert.False((await app.SignInAsync(hash, hash + " ", (row, typed) => row == typed.Trim())).IsMatch);
        Assert.True((await app.SignInAsync(Password, Password, (row, typed) => row == typed.Trim())).IsMatch);
    }

    [Fact]
    public async Task On_a_hash_in_our_own_form_its_match_counts_only_if_it_reads_that_hash()
    {
        using var app = new App();
        var theirs = app.Service.Hash(Password + "their pepper");

        Assert.False((await app.SignInAsync(theirs, Password, typed => typed == Password)).IsMatch);
        Assert.True(
            (await app.SignInAsync(theirs, Password, (row, typed) => (row, typed) == (theirs, Password))).IsMatch);
    }

    [Fact]
    public async Task What_it_throws_is_a_failed_login_and_only_the_type_is_logged()
    {
        using var app = new App();

        var theirs = await app.SignInAsync("theirs", Password, _ => throw new FormatException(Password));
        var ours = await app.SignInAsync(Bcrypt, Password, _ => throw new FormatException(Password));

        Assert.Equal((false, PasswordVerdict.WrongPassword), (theirs.IsMatch, ours.Verdict));
        Assert.EndsWith("threw FormatException.", Assert.Single(app.Logged("NotVerifiable")).Message);
    }

    [Fact]
    public async Task It_holds_no_pool_thread_and_sees_the_requests_context()
    {
        using var app = new App();
        var tenant = new AsyncLocal<string> { Value = "a" };

        var result = await app.SignInAsync(
            "theirs", Password, _ => tenant.Value == "a" && !Thread.CurrentThread.IsThreadPoolThread);

        Assert.True(result.IsMatch);
    }
}
