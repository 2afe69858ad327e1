namespace Identity.PhcHasher.Web.Tests.SignIn;

public sealed class LongPasswordTests
{
    private static readonly string Head = new('x', 72);

    [Theory]
    [InlineData(HashAlgorithms.Bcrypt, 'x', 69, "PasswordTooLong")]
    [InlineData(HashAlgorithms.Bcrypt, 'é', 35, "PasswordTooLong")]
    [InlineData(HashAlgorithms.Bcrypt, '\0', 4, "PasswordNotStorable")]
    [InlineData(HashAlgorithms.Argon2id, 'x', 4093, "PasswordTooLong")]
    [InlineData(HashAlgorithms.Argon2id, '\0', 4093, "PasswordTooLong")]
    public async Task A_password_that_the_policy_cannot_store_is_a_validation_error(
        string algorithm, char filler, int count, string code)
    {
        await using var site = await Site.StartAsync(hasher: o => o.Algorithm = algorithm);
        await site.ImportAsync(Known.Bcrypt);

        await NewPassword.AssertRefusedEverywhereAsync(site, "Aa1!" + new string(filler, count), code);
    }

    [Fact]
    public async Task Under_bcrypt_72_bytes_are_stored_and_an_existing_longer_password_signs_in()
    {
        await using var site = await Site.StartAsync(hasher: o => o.Algorithm = HashAlgorithms.Bcrypt);
        var stored = (await site.ImportAsync(ProbeFormat.HashOf(Head + "real"))).PasswordHash;

        Assert.Equal(Answer.Ok, await site.NewDevice().RegisterAsync("Aa1!" + Head[4..], "new@example.com"));
        Assert.Equal(Answer.Ok, await site.LogInAsync(Head + "real"));

        Assert.StartsWith("$2b$", (await site.RowAsync("new@example.com")).PasswordHash);
        Assert.Equal(stored, (await site.RowAsync()).PasswordHash);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_typo_past_the_bytes_that_bcrypt_reads_is_not_stored(string database)
    {
        await using var site = await Site.StartAsync(database);
        var stored = (await site.ImportAsync(BCrypt.Net.BCrypt.HashPassword(Head + "real", 4))).PasswordHash;

        Assert.Equal(Answer.Ok, await site.LogInAsync(Head + "typo"));

        Assert.Equal(stored, (await site.RowAsync()).PasswordHash);
        Assert.Equal(Answer.Ok, await site.LogInAsync(Head + "real"));
    }

    [Fact]
    public async Task A_missing_empty_or_huge_password_is_an_ordinary_counted_failure()
    {
        await using var site = await Site.StartAsync();
        await site.ImportAsync(Known.Bcrypt);

        foreach (var password in (string?[])[null, "", new('x', 1_000_000)])
        {
            Assert.Equal(Answer.Failed, await site.NewDevice().LogInAsync(password));
            Assert.Equal(Answer.Failed, await site.NewDevice().LogInAsync(password, "unknown"));
        }

        Assert.Equal(3, (await site.RowAsync()).AccessFailedCount);
    }
}
