using System.Security.Cryptography;
using System.Text;
using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Wrapping;

public sealed class DigestExposureTests
{
    private static readonly string Salt = new('5', 32);
    private static readonly string Digest =
        Convert.ToHexStringLower(MD5.HashData(Encoding.ASCII.GetBytes("pw" + Salt)));

    [Theory]
    [InlineData("{password}{salt}")]
    [InlineData("{password}{salt}-")]
    public void Layouts_that_swap_digest_and_salt_are_not_wrapped(string input)
    {
        using var app = new App(
            [.. App.Peppered, .. Scheme("a", input, "{digest}:{salt}"), .. Scheme("b", input, "{salt}:{digest}")]);

        Assert.All([app.Service.Wrap($"{Digest}:{Salt}"), app.Service.PreviewWrap($"{Salt}:{Digest}")], update =>
        {
            Assert.Equal(HashUpdateOutcome.Refused, update.Outcome);
            Assert.Contains("Legacy:a and Legacy:b", update.Reason);
        });
    }

    [Theory]
    [InlineData(7)]
    [InlineData(9)]
    [InlineData(16)]
    public void A_salt_length_that_overlaps_the_stock_digest_is_not_wrapped(int length)
    {
        using var app = new App($"Legacy:spring:SaltLength={length}");

        var update = app.Service.Wrap("{pbkdf2}" + Convert.ToHexString(SHA512.HashData("x"u8), 0, 40));

        Assert.Equal(HashUpdateOutcome.Refused, update.Outcome);
        Assert.Contains("Legacy:spring", update.Reason);
    }

    [Fact]
    public void Readings_that_agree_on_the_digest_are_wrapped()
    {
        using var app = new App(
        [
            .. Scheme("a", "{salt}{password}", "{digest}:{salt}"),
            .. Scheme("b", "{password}{salt}", "{digest}:{salt}"),
            "Legacy:a:SaltEncoding=hex",
        ]);

        Assert.True(app.Service.Verify(app.Service.Wrap($"{Digest}:{Salt}").Hash, "pw").IsMatch);
    }

    private static string[] Scheme(string name, string input, string layout) =>
    [
        $"Legacy:{name}:Enabled=true", $"Legacy:{name}:Function=md5", $"Legacy:{name}:Input={input}",
        $"Legacy:{name}:Layout={layout}",
    ];
}
