using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Import;

public sealed class ChosenFormatTests
{
    private const string Bcrypt = "$2b$04$PeJ6cvb2RrZqtF4pesub/OoXtayZ4yzTN1H.20t6Te6//KpNdCd6W";
    private const string Md5 = "8fe4c11451281c094a6578e6ddbf5eed";

    [Theory]
    [InlineData("forms-auth", Md5, true)]
    [InlineData("forms_auth", Md5, true)]
    [InlineData("joomla", Md5 + ":salt", true)]
    [InlineData("meteor", Bcrypt, true)]
    [InlineData("bcrypt", Bcrypt, false)]
    [InlineData("forms-auth", Bcrypt, false)]
    [InlineData("meteor", Old.Hash, false)]
    public async Task A_format_that_only_a_setting_chose_is_warned_about(string format, string hash, bool warns)
    {
        using var site = new Site(tool: Phc.Cheap.With($"Legacy:{format}:Enabled", "true"));
        var csv = $"{Old.Csv("ann")}bob,{hash}";

        Outcome[] outcomes = [await site.PreviewAsync(csv), await site.ImportAsync(csv)];

        Assert.All(outcomes, outcome => Assert.Equal(warns, outcome.Expect(0).Error.Contains("--check-user")));
    }

    [Fact]
    public async Task A_checked_user_settles_it()
    {
        using var site = new Site(tool: Phc.Cheap.With("Legacy:forms-auth:Enabled", "true").WithInput("pw\n"));

        var outcome = await site.ImportAsync($"login,hash\nann,{Old.Md5("pw")}", "--check-user", "ann");

        Assert.DoesNotContain("--check-user", outcome.Expect(0).Error);
    }

    [Theory]
    [InlineData("hash=[hash]:[salt]")]
    [InlineData("hash=[salt]:[hash]")]
    public async Task A_row_without_a_salt_is_read_without_the_colon(string map)
    {
        using var site = new Site();

        (await site.ImportAsync($"login,hash,salt\nann,{Old.Hash},\nbob,{Md5},", "--map", map)).Expect(1);

        Assert.Equal(Old.Hash, Assert.Single(site.Users).PasswordHash);
    }

    [Theory]
    [InlineData("hash=[hash]:[salt]")]
    [InlineData("hash=[salt]:[hash]")]
    public async Task A_salt_without_a_hash_is_not_taken_for_a_digest(string map)
    {
        using var site = new Site(tool: Phc.Cheap.With("Legacy:forms-auth:Enabled", "true"));

        await site.ImportAsync($"login,hash,salt\nann,{Old.Hash},\nbob,,{Md5}", "--map", map);

        Assert.Equal([Old.Hash], site.Users.Select(user => user.PasswordHash).OfType<string>());
    }
}
