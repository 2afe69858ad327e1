using System.Security.Cryptography;
using System.Text;
using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Formats;

/// <summary>Parts of the recipes that no vector shows.</summary>
public sealed class RecipeTests : IDisposable
{
    private readonly App _app = new();

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData("{PASSWORD}", "pw{SALT}")]
    [InlineData("{SALT}a{PASSWORD}b{SALT}", "{PASSWORD}apw{SALT}b{PASSWORD}")]
    [InlineData("{PASSWORD}{SALT}{PASSWORD}", "pw{SALT}{PASSWORD}pw{SALT}")]
    public void An_Ory_template_is_filled_in_one_pass(string template, string filled)
    {
        var digest = Convert.ToBase64String(SHA512.HashData(Encoding.UTF8.GetBytes(filled)));
        var stored = $"$sha512$pf={Base64(template)}${Base64("{PASSWORD}")}${digest}";

        AssertMatchesPlainAndWrapped(stored, "pw{SALT}");
        Assert.Equal("{PASSWORD}"u8.ToArray(), _app.Service.Inspect(stored).Salt.ToArray());
    }

    [Fact]
    public void An_Ory_template_without_the_password_matches_nothing()
    {
        var stored = $"$md5$pf={Base64("{SALT}")}${Base64("s")}${Convert.ToBase64String(MD5.HashData("s"u8))}";

        Assert.Equal(PasswordVerdict.Malformed, _app.Verdict(stored, "anything"));
    }

    [Theory]
    [InlineData(2, "4")]
    [InlineData(2, "2")]
    [InlineData(5, "32")]
    [InlineData(6, "64")]
    public void Padded_scrypt_is_read_with_either_meaning_of_ln(int logN, string ln)
    {
        var phc = PhcString.Parse(App.HashWith("pw", "Algorithm=Scrypt", $"Scrypt:LogN={logN}"));

        AssertMatchesPlainAndWrapped(
            $"$scrypt$ln={ln},r=8,p=1${Convert.ToBase64String(phc.Salt.Span)}${Convert.ToBase64String(phc.Hash.Span)}",
            "pw");
    }

    [Fact]
    public void Every_layer_of_a_chain_counts_toward_the_limits()
    {
        _app.Reload("Legacy:magento:Enabled=true", "Limits:MemoryWorkKiB=200000");
        var start = new string('0', 64) + ":salt";

        Assert.True(_app.Service.Inspect(start + ":2:1").IsReadable);
        Assert.Equal(PasswordVerdict.OverLimit, _app.Service.Inspect(start + ":2:2:1").Verdict);
        Assert.Equal(PasswordVerdict.OverLimit, _app.Service.Inspect(start + ":3_32_1_99999999999999:1").Verdict);
    }

    [Theory]
    [InlineData("phpbb-01", @"$H\2y$", @"$CP$$H\2y$")]
    [InlineData("phpbb-01", @"$H\2y$", @"$P\2a$")]
    [InlineData("yescrypt-01", "$y$", "{CRYPT}$y$")]
    [InlineData("des-crypt-01", "D1", "{CRYPT}D1")]
    [InlineData("dovecot-07", "{SSHA256.HEX}", "{ssha256.hex}")]
    public void Another_prefix_gives_the_same_match(string id, string prefix, string other)
    {
        var row = Vector.Named(id);
        _app.Reload(row.Settings);

        Assert.StartsWith(prefix, row.Hash);
        AssertMatchesPlainAndWrapped(other + row.Hash[prefix.Length..], row.Password);
    }

    [Fact]
    public void DES_crypt_is_opt_in_and_does_not_rehash_a_password_that_it_cut()
    {
        var row = Vector.Named("des-crypt-01");
        Assert.All([row.Hash, "{CRYPT}" + row.Hash], stored =>
            Assert.Contains("Legacy:des-crypt:Enabled", _app.Service.Verify(stored, row.Password).Cause));

        _app.Reload(row.Settings);

        Assert.Equal(PasswordVerdict.Valid, _app.Verdict(row.Hash, row.Password[..8] + "typo"));
        Assert.Equal(PasswordVerdict.Valid, _app.Verdict(_app.Service.Wrap(row.Hash).Hash, row.Password[..8]));
        Assert.Equal(PasswordVerdict.ValidNeedsRehash, _app.Verdict("abXXDYs66nzYU", "short"));
    }

    [Theory]
    [InlineData("$gy$j9T$yXi6k6f92I07pY6Zm5vEe1$")]
    [InlineData("$y$i9T$yXi6k6f92I07pY6Zm5vEe1$")]
    [InlineData("$y$j9T/.$yXi6k6f92I07pY6Zm5vEe1$")]
    [InlineData("$y$j9k$yXi6k6f92I07pY6Zm5vEe1$")]
    public void Other_kinds_of_yescrypt_are_reported_by_name(string start)
    {
        var info = _app.Service.Inspect(start + new string('.', 43));

        Assert.Equal((PasswordVerdict.Unsupported, "yescrypt"), (info.Verdict, info.Format));
    }

    [Theory]
    [InlineData("nfc", "cafe\u0301", true)]
    [InlineData("nfc", "\uFF43af\u00E9", false)]
    [InlineData("trim, nfkc", " \uFF43afe\u0301", true)]
    public void A_normalized_match_does_not_prove_the_password(string transform, string typed, bool matches)
    {
        var stored = BCrypt.Net.BCrypt.HashPassword("caf\u00E9", 4);
        _app.Reload($"Legacy:bcrypt:PasswordTransform={transform}");

        Assert.Equal(matches ? PasswordVerdict.Valid : PasswordVerdict.WrongPassword, _app.Verdict(stored, typed));
        Assert.Equal(PasswordVerdict.ValidNeedsRehash, _app.Verdict(stored, "caf\u00E9"));
    }

    [Theory]
    [InlineData("enhanced-v3-sha512")]
    [InlineData("enhanced-v2-legacy384")]
    [InlineData("symfony-bcrypt-06")]
    [InlineData("symfony-bcrypt-01")]
    [InlineData("phpbb-06")]
    public void A_pre_hash_proves_the_whole_password(string id)
    {
        var row = Vector.Named(id);
        _app.Reload([.. row.Settings, "Legacy:bcrypt:Enabled=false"]);

        Assert.Equal(PasswordVerdict.ValidNeedsRehash, _app.Verdict(row.Hash, row.Password));
    }

    [Fact]
    public void Spare_bits_that_pad_bcrypt_are_ignored_and_survive_a_pepper()
    {
        var clean = BCrypt.Net.BCrypt.HashPassword("pw", 4);
        const string Alphabet = "./ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
        static char Set(char last, int bits) => Alphabet[Alphabet.IndexOf(last) | bits];
        var stored = $"{clean[..28]}{Set(clean[28], 1)}{clean[29..^1]}{Set(clean[^1], 3)}";
        _app.Reload(App.Peppered);

        Assert.Equal(PasswordVerdict.Malformed, _app.Verdict(clean[..^1] + Set(clean[^1], 1), "pw"));
        AssertMatchesPlainAndWrapped(stored, "pw");
        Assert.Equal(stored, _app.Service.RemovePepper(_app.Service.RotatePepper(stored).Hash).Hash);
    }

    [Fact]
    public void A_string_that_another_format_calls_malformed_names_the_format_that_is_off() =>
        Assert.Contains("Legacy:sorcery:Enabled", _app.Service.Inspect(Vector.Named("sorcery-01").Hash).Cause);

    [Fact]
    public void Plaintext_from_Werkzeug_needs_permission()
    {
        Assert.Contains("AllowPlaintext", _app.Service.Verify("plain$$a$b", "a$b").Cause);

        _app.Reload("AllowPlaintext=true");

        AssertMatchesPlainAndWrapped("plain$$a$b", "a$b");
    }

    private static string Base64(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));

    private void AssertMatchesPlainAndWrapped(string stored, string password) =>
        Assert.All([stored, _app.Service.Wrap(stored).Hash], hash =>
        {
            Assert.True(_app.Service.Verify(hash, password).IsMatch);
            Assert.Equal(PasswordVerdict.WrongPassword, _app.Verdict(hash, "x" + password));
        });
}
