using System.Security.Cryptography;
using System.Text;
using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Formats;

/// <summary>Strings and settings at the edges of a format, where an owner could be locked out.</summary>
public sealed class EdgeTests
{
    [Fact]
    public void A_salt_may_end_in_a_space()
    {
        using var app = new App([.. App.Peppered, "Legacy:vbulletin:Enabled=true"]);
        string spaced = Md5(Md5("pw") + "a: ") + ":a: ", padded = Md5(Md5("pw") + "a:b") + ":a:b ";

        Assert.All(
            [spaced, padded, app.Service.Wrap(spaced).Hash, app.Service.Wrap(padded).Hash],
            hash => Assert.Equal(PasswordVerdict.ValidNeedsRehash, app.Verdict(hash, "pw")));
        Assert.Equal(HashUpdateOutcome.Refused, app.Service.RotatePepper(spaced).Outcome);
    }

    [Fact]
    public void Readings_added_since_the_first_release_do_not_put_a_string_over_a_limit()
    {
        var phpass = Vector.Named("phpass-p-001");
        using var plain = new App();
        var bcrypt = plain.Service.Wrap(BCrypt.Net.BCrypt.EnhancedHashPassword("pw", 6)).Hash;
        using var app = new App(
            "Limits:Iterations=20000",
            "Limits:BcryptCost=6",
            "Legacy:bcrypt:Enabled=false",
            "Legacy:bcrypt-enhanced:Enabled=true");

        Assert.True(app.Service.Verify(phpass.Hash, phpass.Password).IsMatch);
        Assert.True(app.Service.Verify(bcrypt, "pw").IsMatch);
    }

    [Fact]
    public void Plaintext_from_Werkzeug_gives_way_to_a_home_made_scheme()
    {
        using var app = Shop("Function=md5", "Layout=plain$${digest}");
        app.Reload("AllowPlaintext=true");

        Assert.True(app.Service.Verify("plain$$" + Md5("pw"), "pw").IsMatch);
        Assert.False(app.Service.Verify("plain$$" + Md5("pw"), Md5("pw")).IsMatch);
    }

    [Fact]
    public void Question_marks_in_a_code_page_do_not_prove_the_password()
    {
        using var app = Shop("Expression=md5(codepage(1252, password))");

        Assert.True(app.Service.Verify(Md5("??????"), "пароль").IsMatch);
        Assert.Equal(PasswordVerdict.Valid, app.Verdict(Md5("??????"), "??????"));
    }

    [Fact]
    public void A_salt_that_grows_when_normalized_cannot_push_the_password_out_of_bcrypt()
    {
        const string Salt = "\ufdfa\ufdfa\ufdfa";
        using var app = Shop("Layout={digest:bcrypt}:{salt}", "Expression=bcrypt(nfkc(salt + password))");
        string Stored(string salt) =>
            $"{BCrypt.Net.BCrypt.HashPassword((salt + "pw").Normalize(NormalizationForm.FormKC), 4)}:{salt}";

        Assert.False(app.Service.Verify(Stored(Salt), "wrong").IsMatch);
        Assert.True(app.Service.Verify(Stored("a long ASCII salt"), "pw").IsMatch);
    }

    [Fact]
    public void A_bcrypt_salt_needs_no_width_in_the_layout()
    {
        using var app = Shop("Layout={digest:hex}:{salt:hex}", "Expression=bcrypt(password, salt, 4)");

        Assert.Equal(PasswordVerdict.WrongPassword, app.Verdict($"{new string('0', 46)}:{new string('0', 32)}", "pw"));
    }

    [Fact]
    public void A_scheme_can_be_defined_with_underscores()
    {
        using var app = new App("Legacy:old-shop:Enabled=true", "Legacy:old_shop:Expression=md5(password)");

        Assert.Equal("old-shop", app.Service.Inspect(Md5("pw")).Format);
    }

    [Fact]
    public void Old_Lucia_takes_the_salt_of_a_better_auth_string()
    {
        using var app = new App("Legacy:lucia:BlockSize=8");

        Assert.Equal("lucia", app.Service.Inspect($"{new string('a', 32)}:{new string('0', 128)}").Format);
    }

    private static App Shop(params string[] settings) =>
        new([.. settings.Append("Enabled=true").Select(setting => "Legacy:shop:" + setting)]);

    private static string Md5(string text) => Convert.ToHexStringLower(MD5.HashData(Encoding.UTF8.GetBytes(text)));
}
