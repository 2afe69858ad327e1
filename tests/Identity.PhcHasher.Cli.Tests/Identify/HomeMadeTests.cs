using System.Security.Cryptography;
using System.Text;
using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Identify;

public sealed class HomeMadeTests
{
    private const string Password = "Correct horse 9";
    private const string Pepper = "site-pepper!";

    // Python's hashlib made these.
    [Theory]
    [InlineData("qpIeIZ2+6JEaJ7TooH0lScO7lnn4pU0M3HnMniPmi08=", "", "sha256(password)")]
    [InlineData("sKO+wdzFnkPEfNCmt7H1+r7jxWE=", "", "sha1(utf16(password))")]
    [InlineData("d23a1eff2a6b9e664def69b2e49cf068", "", "md5(lower(password))")]
    [InlineData("3e3e1e88ba50ed747b0614d40b40dd8a", "", "md5(hex(md5(password)))")]
    [InlineData("57bd4e0333ecc3ce19e7ecc47d298f340f2e45e9", "k3;Zp!q", "sha1(salt + password)")]
    [InlineData("7495270a435a47ecc16507b875909dc91ef0ed28$k3;Zp!q", "", "sha1(salt + ':' + password)")]
    [InlineData("k3;Zp!q57bd4e0333ecc3ce19e7ecc47d298f340f2e45e9", "", "sha1(salt + password)")]
    [InlineData(
        "\\xfaf368df767efe1329ef3605654885a5ef6db44c",
        "\\xc8c9cacbcccdcecfd0d1d2d3d4d5d6d7",
        "sha1(password + salt)")]
    [InlineData("OjlGhh/eLiGU/kZGGBMNs6EZLGLThWCMtFozZynaspk=", "k3;Zp!q", "sha256(utf16(password + salt))")]
    [InlineData("CR5GJH1+uEEJu5RC5ZYD6XsRy+NqUDWJy+R0cI37oQHIycrLzA==", "", "sha256(password + salt)")]
    [InlineData(
        "88a5dff70d93a7158b7fd098d7c0161461215a8b",
        "6f9619ff-8b86-d011-b42d-00c04fc964ff",
        "sha1(password + d + c + b + a + f + e + h + g + i + j)")]
    [InlineData(
        "ea67bcd1b222208cb3277d17ee51aff074600442",
        "6F9619FF-8B86-D011-B42D-00C04FC964FF",
        "sha1(lower(salt) + password)")]
    [InlineData("f207ba46ca35103c683dac7763486cae702274ed", "k3;Zp!q", "sha1(pepper + salt + password)")]
    [InlineData(
        "5995aeafd047cfd962915663e3b9b9d7ebb6cc7f9176cb46d3ec66674a82f28e",
        "",
        "hmac(sha256, pepper, password)")]
    [InlineData(
        "9ZDl2JNQgzW5iD+Mbub7+26djFoi178PjCk8kEK6lwE=",
        "yMnKy8zNzs/Q0dLT1NXW1w==",
        "hmac(sha256, salt, password)")]
    [InlineData(
        "4Hm1cFtcqggwoerRUe15ZhDXwoMS7kQ8DnSlDBg4iOE=",
        "k3;Zp!q",
        "repeat(1000, sha256(salt + password), sha256(x))")]
    [InlineData(
        "c1eR0AKGIrWd7kEYcR4a1L678CFP1MrLmBLMaK0zOQQ=",
        "yMnKy8zNzs/Q0dLT1NXW1w==",
        "pbkdf2(sha256, password, salt, 10000, 32)")]
    [InlineData(
        "$MYHASH$V1$1234$yMnKy8zNzs/Q0dLT1NXW18I10AW915uX5vYjRNURHVWQj0Ih",
        "",
        "pbkdf2(sha1, password, salt, count, 20)")]
    [InlineData(
        "fcaa7bf6bbe1c8652b3e960bbc5d3616:c8c9cacbcccdcecfd0d1d2d3d4d5d6d7:777:SHA256",
        "",
        "pbkdf2(sha256, password, salt, count, 16)")]
    [InlineData(
        "AMjJysvMzc7P0NHS09TV1teoIKrWj2Tnl4Ig7F/eKEuWkWeSAG3urc4KD1Wunaw0OA==",
        "",
        "pbkdf2(sha256, password, salt, 100, 32)")]
    [InlineData(
        "15H3kXxCejggXGMQ7+jhW79stMHTcv2c",
        "yMnKy8zNzs/Q0dLT1NXW1w==",
        "pbkdf2(sha512, password + pepper, salt, 100, 24)")]
    public async Task A_common_arrangement_is_found(string hash, string salt, string expression) => Assert.Equal(
        expression, await FindAsync(new(hash, Password, salt, expression.Contains("pepper") ? Pepper : null)));

    [Fact]
    public async Task A_digest_before_bcrypt_is_found()
    {
        var digest = Convert.ToHexStringLower(SHA512.HashData(Encoding.UTF8.GetBytes(Password)));
        var hash = Phc.Cheap.With("Algorithm", "Bcrypt").With("Bcrypt:Cost", "4").Application().Hash(digest[..72]);

        Assert.Equal("bcrypt(hex(sha512(password)))", await FindAsync(new(hash, Password)));
    }

    [Fact]
    public async Task A_code_page_is_found_with_a_password_that_shows_it() => Assert.Equal(
        "md5(codepage(1252, password))",
        await FindAsync(new(Convert.ToBase64String(MD5.HashData([0x80, 0x35, 0xE9])), "€5é")));

    [Fact]
    public async Task Trimming_and_escaping_are_found_too()
    {
        var hash = Convert.ToBase64String(SHA1.HashData("a&amp;b"u8));

        Assert.Contains("\"trim,htmlspecialchars\"", (await new Account(hash, " a&b ").ProveAsync()).Out);
    }

    [Fact]
    public async Task An_unusual_count_is_found_when_it_is_given()
    {
        var key = Rfc2898DeriveBytes.Pbkdf2(Password, "NaCl!"u8.ToArray(), 777, HashAlgorithmName.SHA1, 24);

        Assert.Equal(
            "pbkdf2(sha1, password, salt, 777, 24)",
            await FindAsync(new(Convert.ToBase64String(key), Password, "NaCl!"), "--iterations", "777"));
    }

    [Fact]
    public async Task Scrypt_with_the_defaults_of_Node_is_found() => Assert.Equal(
        "scrypt(password, salt, 16384, 8, 1, 32)",
        await FindAsync(
            new("74d991967d7f75bbfe50b0fedad621461fb8ca350e2eca6f668c1967eff410ee.NaCl!", Password),
            "--iterations",
            "1"));

    private static async Task<string> FindAsync(Account account, params string[] args) =>
        (await account.ProveAsync(args)).Json.GetProperty("configuration").GetProperty("PhcPasswordHasher")
        .GetProperty("Legacy").GetProperty("oldsite").GetProperty("Expression").GetString();
}
