using Identity.PhcHasher.Hashing;
using Identity.PhcHasher.Tests.Expressions;
using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Formats;

/// <summary>What a system did to a password. That each row matches is in <see cref="VectorTests"/>.</summary>
public sealed class LoginFormTests
{
    [Theory]
    [InlineData("phpbb", "plain text", 2)]
    [InlineData("phpbb", "it's", 3)]
    [InlineData("phpbb", "Grüße", 3)]
    [InlineData("phpbb", "пароль", 2)]
    [InlineData("phpbb", "a&b", 4)]
    [InlineData("mybb", "plain text", 1)]
    [InlineData("mybb", "hey!", 2)]
    [InlineData("vbulletin", "it's a&b!", 1)]
    [InlineData("joomla", "it's a&b!", 1)]
    [InlineData("bcrypt", "plain text", 1)]
    [InlineData("bcrypt", "a&b", 2)]
    [InlineData("bcrypt", "it's", 2)]
    [InlineData("bcrypt", "it's a&b", 3)]
    public void A_wrong_password_costs_another_hash_only_where_it_is_changed(string format, string password, int hashes)
    {
        var row = Vector.Named($"{format}-login-01");
        using var app = new App(row.Settings);
        using var bytes = SecretBytes.Utf8(password);
        var formats = app.Service.Settings.Formats;

        var recipes = formats.Expand(formats.Parse(row.Hash).Readings).Select(reading => reading.Recipe);

        Assert.Equal(hashes, recipes.Count(r => r.TryDerive(bytes, new byte[r.Function.Length], default, out _)));
        Assert.Equal(PasswordVerdict.WrongPassword, app.Verdict(row.Hash, password));
    }

    [Theory]
    [InlineData("phpbb-login-01")]
    [InlineData("mybb-login-01")]
    [InlineData("vbulletin-login-03")]
    public async Task The_new_hash_is_of_the_password_as_typed(string id)
    {
        var row = Vector.Named(id);
        using var app = new App(row.Settings);

        var result = await app.SignInAsync(row.Hash, row.Password);

        Assert.Equal(PasswordVerdict.Valid, app.Verdict(result.NewHash, row.Password));
    }

    [Theory]
    [InlineData("phpbb-01", "Limits:BcryptCost=5")]
    [InlineData("bcrypt-login-01", "Limits:BcryptCost=5")]
    [InlineData("discourse-login-02", "Limits:Iterations=100000")]
    public void A_further_way_to_read_a_row_never_pushes_it_over_a_limit(string id, string limit)
    {
        var row = Vector.Named(id);
        using var app = new App([.. row.Settings, limit]);

        Assert.True(app.Service.Verify(row.Hash, row.Password).IsMatch);
    }

    [Fact]
    public void Drupal_trims_the_password_for_a_row_that_an_earlier_release_wrapped()
    {
        const string Wrapped = "$wrap1-argon2id$v=19$m=64,t=2,p=1,recipe=BmRydXBhbAAHBQcIeVhBcHZ5TUIBDYAE"
            + "$3GwgSq6gM3265vdGuo2C5w$U04QdoAezuTKg/mR+jEXXXj8yVD5PmW/8iw+gyJ0vsA";
        using var app = new App();

        Assert.True(app.Service.Verify(Wrapped, " Pässwörd-café-señor\t").IsMatch);
    }

    [Fact]
    public void Wrapping_drops_the_upper_case_digest_of_Sql_Server_2000()
    {
        var row = Vector.Named("sqlserver-pwdencrypt-late-01");
        using var app = new App();

        string[] wrapped = [app.Service.Wrap(row.Hash).Hash, app.Service.Wrap(row.Hash[..^40]).Hash];

        Assert.Single(wrapped.Select(hash => hash.Split('$')[3]).Distinct());
        Assert.True(app.Service.Verify(wrapped[0], row.Password).IsMatch);
        Assert.False(app.Service.Verify(row.Hash, row.Password.ToUpperInvariant()).IsMatch);
    }

    [Fact]
    public void Discourses_newer_count_does_not_stop_a_wrap_and_is_tried_after_it()
    {
        var row = Vector.Named("discourse-login-01");
        using var tight = new App([.. row.Settings, "Limits:Iterations=500000"]);
        using var app = new App();

        Assert.True(app.Service.Verify(tight.Service.Wrap(row.Hash).Hash, row.Password).IsMatch);
    }

    [Theory]
    [InlineData("vbulletin", "café", "cafÃ©")]
    [InlineData("phpbb", "café", "cafÃ©")]
    [InlineData("mybb", "&#60;script", "<SCRIPT")]
    public void Text_that_a_login_form_makes_alike_with_other_text_is_not_stored(
        string format, string hashed, string typed)
    {
        using var app = new App($"Legacy:{format}:Enabled=true");
        var row = format switch
        {
            "vbulletin" => Shop.Md5(Shop.Md5(hashed) + "salt") + ":salt",
            "mybb" => Shop.Md5(Shop.Md5("salt") + Shop.Md5(hashed)) + ":salt",
            _ => "$CP$" + Shop.Md5(hashed),
        };

        Assert.Equal(PasswordVerdict.Valid, app.Verdict(row, typed));
        Assert.Equal(PasswordVerdict.ValidNeedsRehash, app.Verdict(row, hashed));
    }

    [Theory]
    [InlineData("64000", false)]
    [InlineData("1000, 600000", true)]
    public void Discourse_tries_only_the_counts_that_are_set(string counts, bool matches)
    {
        var row = Vector.Named("discourse-login-01");
        using var app = new App([.. row.Settings, $"Legacy:discourse:Iterations={counts}"]);

        Assert.Equal(matches, app.Service.Verify(row.Hash, row.Password).IsMatch);
    }

    [Theory]
    [InlineData("jellyfin-login-01")]
    [InlineData("nextcloud-login-01")]
    public void A_marked_format_is_on_by_default_and_gives_up_its_name(string id)
    {
        var row = Vector.Named(id);
        var section = $"Legacy:{row.Format}";
        using var app = new App();
        using var taken = new App($"{section}:Enabled=true", $"{section}:Expression=md5(password)");

        Assert.True(app.Service.Verify(row.Hash, row.Password).IsMatch);
        Assert.Equal(PasswordVerdict.Malformed, app.Verdict(row.Hash[..^3], row.Password));
        Assert.False(taken.Service.Inspect(row.Hash).IsReadable);
    }
}
