using System.Security.Cryptography;

namespace Identity.PhcHasher.Web.Tests.SignIn;

public sealed class PepperTests
{
    [Theory]
    [InlineData("sqlite", "k2")]
    [InlineData("postgres", "k2")]
    [InlineData("sqlite", "k1")]
    public async Task A_missing_or_wrong_key_lets_nobody_in_and_locks_nobody_out(string database, string configuredId)
    {
        var elsewhere = new PhcPasswordHasherOptions();
        elsewhere.UseCheapHashingForTests();
        AddKey(elsewhere, "k1");
        await using var site = await Site.StartAsync(database, options => AddKey(options, configuredId));
        var before = await site.ImportAsync(new PasswordHashService(elsewhere).Hash(Known.Password));

        for (var attempt = 0; attempt < 6; attempt++)
        {
            Assert.Equal(Answer.Failed, await site.LogInAsync());
        }

        Assert.Equal(before.ConcurrencyStamp, (await site.RowAsync()).ConcurrencyStamp);
        Assert.Equal(6, site.Logs("OperatorFault").Count(log => log.Message.Contains("k1", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_login_adds_the_pepper_and_wrong_passwords_still_count()
    {
        await using var site = await Site.StartAsync(hasher: options => AddKey(options, "k1"));
        await site.ImportAsync(Known.Bcrypt);

        Assert.Equal(Answer.Ok, await site.LogInAsync());
        Assert.Equal(Answer.Failed, await site.LogInAsync(Known.WrongPassword));

        var row = await site.RowAsync();
        Assert.Equal("k1", new PasswordHashService().Inspect(row.PasswordHash).PepperKeyId);
        Assert.Equal(1, row.AccessFailedCount);
        Assert.Equal(Answer.Ok, await site.LogInAsync());
    }

    private static void AddKey(PhcPasswordHasherOptions options, string id) =>
        (options.Pepper.Current, options.Pepper.Keys[id]) =
            (id, Convert.ToBase64String(RandomNumberGenerator.GetBytes(32)));
}
