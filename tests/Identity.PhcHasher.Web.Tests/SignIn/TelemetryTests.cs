namespace Identity.PhcHasher.Web.Tests.SignIn;

public sealed class TelemetryTests
{
    private const string Prefix = "aspnetcore.identity.";

    [Fact]
    public async Task Logins_are_counted_by_format_and_verdict_and_a_rehash_is_logged()
    {
        await using var site = await Site.StartAsync();
        await site.ImportAsync(Known.Bcrypt, user => user.Id = "id\nforged line");

        await site.LogInAsync(Known.WrongPassword);
        await site.LogInAsync();
        await site.LogInAsync();

        Assert.Equal(1, site.Metrics.Count("phc.verifications", "format=bcrypt", "verdict=WrongPassword"));
        Assert.Equal(1, site.Metrics.Count("phc.verifications", "format=bcrypt", "verdict=ValidNeedsRehash"));
        Assert.Equal(1, site.Metrics.Count("phc.verifications", "format=argon2", "verdict=Valid"));
        Assert.Equal(1, site.Metrics.Count("phc.rehashes", "format=bcrypt", "outcome=saved"));
        Assert.Equal((3, 3), (site.Metrics.Count("phc.duration"), site.Metrics.Count("phc.queue.wait")));
        var log = Assert.Single(site.Logs("RehashSaved"));
        Assert.Equal((8, "User id?forged line was rehashed from bcrypt."), (log.Id.Id, log.Message));
    }

    [Fact]
    public async Task No_log_line_or_tag_holds_a_password_or_a_hash()
    {
        await using var site = await Site.StartAsync();
        await site.ImportAsync(Known.Bcrypt[..^1], user => (user.UserName, user.Email) = ("damaged", null));
        await site.LogInAsync(name: "damaged");
        await UseEverythingAsync(site);

        var written = string.Join('\n', site.Logs().Select(l => l.Message + l.Exception).Concat(site.Metrics.AllTags));
        var newHash = (await site.RowAsync()).PasswordHash!;
        Assert.Single(site.Logs("NotVerifiable"));
        Assert.All(
            [Known.Password, Known.NewPassword, Known.WrongPassword, Known.Bcrypt[30..50], newHash[^20..]],
            secret => Assert.DoesNotContain(secret, written));
    }

    [Fact]
    public async Task Identitys_own_metrics_are_those_of_stock_Identity_but_for_the_rehash()
    {
        await using var stock = await Site.StartAsync(hasher: o => o.ReplaceManagers = false);
        await using var ours = await Site.StartAsync();
        await UseEverythingAsync(stock);
        await UseEverythingAsync(ours);

        var expected = stock.Metrics.Describe(Prefix);
        var rehashCheck = Assert.Single(expected, line => line.Contains("=success_rehash_needed"));
        var rehashUpdate = Assert.Single(expected, line => line.Contains("=password_rehash"));
        expected.Remove(rehashUpdate);
        expected[expected.IndexOf(rehashCheck)] = rehashCheck.Replace("success_rehash_needed", "success");
        Assert.Equal(expected, ours.Metrics.Describe(Prefix));
    }

    private static async Task UseEverythingAsync(Site site)
    {
        await site.ImportAsync(Known.Bcrypt);
        var device = site.NewDevice();
        Assert.Equal(Answer.Failed, await device.LogInAsync(name: "unknown"));
        Assert.Equal(Answer.Failed, await device.LogInAsync(Known.WrongPassword));
        Assert.Equal(Answer.Ok, await device.LogInAsync());
        Assert.Equal(Answer.Ok, await device.ChangePasswordAsync());
        Assert.Equal(Answer.Ok, await device.ResetPasswordAsync(await site.ResetCodeAsync()));
        Assert.Equal(Answer.Ok, await device.RegisterAsync(email: "new@example.com"));
    }
}
