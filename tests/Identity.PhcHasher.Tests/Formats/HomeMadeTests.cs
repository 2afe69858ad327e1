using System.Security.Cryptography;
using System.Text;
using Identity.PhcHasher.Tests.Support;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Tests.Formats;

public sealed class HomeMadeTests
{
    private const string Password = "pä55";

    private static readonly byte[] Salt = [0xDE, 0xAD, 0x00, 0xBE, 0xEF, 0x3A];

    public static TheoryData<string, string> Schemes => new()
    {
        { "Function=md5", Hex(MD5.HashData(Utf8(Password))) },
        { "Function=SHA1", Hex(SHA1.HashData(Utf8(Password))).ToUpperInvariant() },
        { "Function=sha384;Encoding=base64", Base64(SHA384.HashData(Utf8(Password))) },
        {
            "Function=sha256;Encoding=base64;TextEncoding=utf-16",
            Base64(SHA256.HashData(Encoding.Unicode.GetBytes(Password)))
        },
        {
            "Function=md5;Input={password}{salt};Layout={digest}:{salt}",
            Hex(MD5.HashData(Utf8(Password + "a:b"))) + ":a:b"
        },
        {
            "Function=sha512;Input={salt}-{password};Layout=v1${salt}${digest}",
            "v1$NaCl$" + Hex(SHA512.HashData(Utf8("NaCl-" + Password)))
        },
        {
            "Function=sha1;Input={salt}{password};Layout={salt}{digest};SaltEncoding=hex",
            Hex(Salt) + Hex(SHA1.HashData([.. Salt, .. Utf8(Password)]))
        },
        {
            "Function=sha256;Input={password}{salt};Layout={digest}{salt};Encoding=base64;SaltEncoding=joined",
            Base64([.. SHA256.HashData([.. Utf8(Password), .. Salt]), .. Salt])
        },
        {
            "Function=sha1;Input={salt}{password};Layout={digest}:{salt};TextEncoding=utf-16",
            Hex(SHA1.HashData(Encoding.Unicode.GetBytes("NaCl" + Password))) + ":NaCl"
        },
        {
            "Function=sha256;Input={pepper}{password};Pepper=spice;Iterations=2",
            Hex(SHA256.HashData(SHA256.HashData(Utf8("spice" + Password))))
        },
        {
            "Function=pbkdf2-sha1;Iterations=100;DigestLength=24;Layout={salt}.{digest};"
                + "Encoding=base64;SaltEncoding=base64",
            $"{Base64(Salt)}.{Base64(Rfc2898DeriveBytes.Pbkdf2(Password, Salt, 100, HashAlgorithmName.SHA1, 24))}"
        },
    };

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Configuration_alone_reads_and_wraps_a_scheme(string settings, string stored)
    {
        using var app = Describe("Enabled=true;" + settings);
        using var off = Describe(settings);

        Assert.All([stored, app.Service.Wrap(stored).Hash], hash =>
        {
            Assert.Equal(PasswordVerdict.ValidNeedsRehash, app.Verdict(hash, Password));
            Assert.Equal(PasswordVerdict.WrongPassword, app.Verdict(hash, "wrong"));
            Assert.Equal(PasswordVerdict.WrongPassword, app.Verdict(hash, stored));
        });
        Assert.Equal("shop", app.Service.Inspect(stored).Format);
        Assert.False(off.Service.Inspect(stored).IsReadable);
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void No_mutation_throws_or_lets_a_wrong_password_in(string settings, string stored)
    {
        using var app = Describe("Enabled=true;" + settings);
        var random = new Random(6);

        Assert.DoesNotContain(
            Enumerable.Range(0, 500), _ => app.Service.Verify(random.Mutate(stored), "wrong").IsMatch);
    }

    [Theory]
    [InlineData("Function=md5", "md5", "")]
    [InlineData("Function=md5;Iterations=5000", "md5", "i=5000")]
    [InlineData("Function=pbkdf2-sha1;Iterations=5000;DigestLength=16", "pbkdf2-sha1", "i=5000")]
    public void Inspecting_shows_the_function_its_cost_and_the_salt(string settings, string algorithm, string cost)
    {
        using var app = Describe("Enabled=true;Input={salt}{password};Layout={MD5}{digest}{salt};" + settings);

        var info = app.Service.Inspect($"{{MD5}}{new string('0', 32)}NaCl");

        Assert.Equal(algorithm, info.Algorithm);
        Assert.Equal(cost, string.Concat(info.Parameters.Select(p => $"{p.Key}={p.Value}")));
        Assert.Equal(Utf8("NaCl"), info.Salt.ToArray());
    }

    [Fact]
    public void Schemes_of_one_shape_are_all_tried_and_all_wrapped()
    {
        using var app = new App(
            "Legacy:a:Enabled=true", "Legacy:a:Function=md5",
            "Legacy:b:Enabled=true", "Legacy:b:Function=md5", "Legacy:b:TextEncoding=utf-16");
        string[] hashes = [Hex(MD5.HashData(Utf8(Password))), Hex(MD5.HashData(Encoding.Unicode.GetBytes(Password)))];

        Assert.Equal(["a", "b"], hashes.Select(hash => app.Service.Verify(hash, Password).Format));
        Assert.All(hashes, hash => Assert.True(app.Service.Verify(app.Service.Wrap(hash).Hash, Password).IsMatch));
    }

    [Theory]
    [InlineData("Function=md4", "Function is 'md4'")]
    [InlineData("Function=pbkdf2-sha1", "Iterations is missing")]
    [InlineData("Function=md5;Input={salt}", "Input must hold {password}")]
    [InlineData("Function=md5;Input=topsecret{password}", "Input must hold {password}")]
    [InlineData("Function=md5;Input={password}{salt}", "Input is")]
    [InlineData("Function=md5;Layout={salt}", "Layout is")]
    [InlineData("Function=md5;Input={pepper}{password}", "Pepper is missing")]
    [InlineData("Function=md5;Pepper=topsecret", "Input is")]
    public void A_scheme_that_cannot_work_stops_start_up(string settings, string message)
    {
        using var app = Describe("Enabled=true;" + settings);

        var error = Assert.Throws<OptionsValidationException>(() => app.Service);

        Assert.Contains("Legacy:shop:" + message, error.Message);
        Assert.DoesNotContain("topsecret", error.Message);
    }

    private static App Describe(string settings) =>
        new([.. settings.Split(';').Select(setting => "Legacy:shop:" + setting)]);

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Hex(byte[] bytes) => Convert.ToHexStringLower(bytes);

    private static string Base64(byte[] bytes) => Convert.ToBase64String(bytes);
}
