using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Formats;

public sealed class FormatSwitchTests
{
    private static readonly string[] OptIn =
    [
        "bcrypt-enhanced", "devise", "pwd-hasher", "dropbox", "node-pbkdf2-buffer", "firebase", "umbraco", "umbraco-4",
        "membership-encrypted", "orchard", "membershipreboot", "nopcommerce", "servicestack", "sqlserver-hashbytes",
        "forms-auth", "defuse", "simplecrypto", "hmac-salt-key", "better-auth", "meteor", "passport-local-mongoose",
        "magento", "vbulletin", "mybb", "symfony-digest", "symfony-bcrypt", "authlogic", "sorcery", "ruby-scrypt",
        "restful-authentication", "discourse", "grafana", "gitea", "jasypt", "liferay", "des-crypt",
    ];

    public static TheoryData<string> Formats => Vector.ReadableFormats;

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_format_is_on_by_default_unless_it_is_opt_in(string format)
    {
        using var app = new App();
        var rows = Vector.All.Where(row => row.Format == format && row.Match).OrderBy(row => row.Settings.Length);

        // Joomla's older strings have no mark, and Symfony's bcrypt is plain bcrypt for a short password.
        var row = rows.First(row => format switch
        {
            "joomla" => row.Hash[0] == '{',
            "symfony-bcrypt" => row.Password.Length > 72,
            _ => row.Note?.Contains("AllowPlaintext") != true,
        });

        Assert.Equal(!OptIn.Contains(format), app.Service.Verify(row.Hash, row.Password).IsMatch);
    }

    [Theory]
    [InlineData("Legacy:Django:Enabled=false")]
    [InlineData("AllowedFormats:0=phpass")]
    [InlineData("AllowedFormats=phpass, bcrypt")]
    public void A_format_can_be_switched_off(string setting)
    {
        using var app = new App(setting);

        var info = app.Service.Inspect(Vector.Named("django-pbkdf2-001").Hash);

        Assert.Equal((PasswordVerdict.Unsupported, "django"), (info.Verdict, info.Format));
        Assert.True(app.Service.Inspect(Vector.Named("phpass-p-001").Hash).IsReadable);
        Assert.True(app.Service.Inspect(app.Service.Hash("password")).IsReadable);
    }

    [Fact]
    public void Look_alikes_coexist_and_only_the_policys_own_reading_is_current()
    {
        using var app = new App(
            "Algorithm=Bcrypt",
            "Legacy:bcrypt-enhanced:Enabled=true",
            "Legacy:devise:Enabled=true",
            "Legacy:devise:Pepper=spice");
        string[] hashes =
        [
            BCrypt.Net.BCrypt.HashPassword("password", 5),
            BCrypt.Net.BCrypt.EnhancedHashPassword("password", 5),
            BCrypt.Net.BCrypt.HashPassword("passwordspice", 5),
        ];

        var results = hashes.Select(hash => app.Service.Verify(hash, "password"));

        Assert.Equal(
            ["bcrypt Valid", "bcrypt-enhanced ValidNeedsRehash", "devise ValidNeedsRehash"],
            results.Select(result => $"{result.Format} {result.Verdict}"));
        Assert.All(hashes, hash => Assert.Equal(PasswordVerdict.WrongPassword, app.Verdict(hash, "wrong")));
    }

    [Fact]
    public void A_look_alike_can_be_on_while_plain_bcrypt_is_off()
    {
        using var app = new App("Legacy:bcrypt:Enabled=false", "Legacy:bcrypt-enhanced:Enabled=true");
        var (plain, enhanced) =
            (BCrypt.Net.BCrypt.HashPassword("pw", 4), BCrypt.Net.BCrypt.EnhancedHashPassword("pw", 4));

        Assert.False(app.Service.Verify(plain, "pw").IsMatch);
        Assert.All(
            [enhanced, app.Service.Wrap(enhanced).Hash], hash => Assert.True(app.Service.Verify(hash, "pw").IsMatch));
    }

    [Fact]
    public void A_legacy_Argon2_secret_leaves_our_own_hashes_alone()
    {
        var row = Vector.All.First(row => row is { Format: "argon2", Match: true, Secrets: not null });
        using var app = new App(row.Settings);

        Assert.Equal(PasswordVerdict.ValidNeedsRehash, app.Verdict(row.Hash, row.Password));
        Assert.Equal(PasswordVerdict.Valid, app.Verdict(App.HashWith("password"), "password"));
        Assert.Equal(PasswordVerdict.Valid, app.Verdict(app.Service.Hash("password"), "password"));
    }

    [Fact]
    public void Plaintext_keeps_what_looks_like_padding()
    {
        using var app = new App("AllowPlaintext=true");

        Assert.All(["pw", "pw "], typed => Assert.True(app.Service.Verify("{noop}pw ", typed).IsMatch));
        Assert.False(app.Service.Verify("{noop}pw", "pw ").IsMatch);
        Assert.False(app.Service.Verify("{noop}", "").IsMatch);
        Assert.True(app.Service.Inspect("{noop}pw").IsPlaintext);
    }

    [Fact]
    public void A_credentials_hash_gives_the_date_that_its_count_implies()
    {
        using var app = new App();
        var time =
            new Microsoft.Extensions.Time.Testing.FakeTimeProvider(new DateTimeOffset(2026, 1, 1, 0, 0, 0, default));

        // 1000 doubled ten times is twenty years of 366 days after 2000.
        var info = app.Service.Inspect(
            """{"hash":"AAAAAAAAAAAAAAAA","salt":"s","keyLength":12,"hashMethod":"pbkdf2","iterations":1024000}""");

        Assert.Equal(new DateTime(2020, 1, 16), info.ImpliedDate.Value.Date);
        Assert.True(info.IsOlderThan(TimeSpan.FromDays(5 * 365), time));
        Assert.False(info.IsOlderThan(TimeSpan.FromDays(7 * 365), time));
        Assert.False(app.Service.Inspect(app.Service.Hash("password")).IsOlderThan(TimeSpan.Zero));
    }
}
