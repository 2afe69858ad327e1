using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.SignIn;

public sealed class RehashTests
{
    [Theory, ClassData(typeof(Databases))]
    public async Task The_first_login_changes_only_the_hash(string database)
    {
        await using var site = await Site.StartAsync(database);
        var before = await site.ImportAsync(Known.Bcrypt);

        Assert.Equal(Answer.Ok, await site.LogInAsync());

        var after = await site.RowAsync();
        Assert.StartsWith(Known.Argon2idPrefix, after.PasswordHash);
        (before.PasswordHash, before.ConcurrencyStamp) = (after.PasswordHash, after.ConcurrencyStamp);
        Assert.Equal(JsonSerializer.Serialize(before), JsonSerializer.Serialize(after));

        Assert.Equal(Answer.Ok, await site.LogInAsync());
        Assert.Equal(after.ConcurrencyStamp, (await site.RowAsync()).ConcurrencyStamp);
        Assert.Equal((1, 0), site.Metrics.Rehashes);
    }

    [Theory]
    [InlineData("sqlite", false)]
    [InlineData("postgres", false)]
    [InlineData("sqlite", true)]
    public async Task Sessions_tokens_and_links_outlive_a_rehash_unless_rotation_is_on(string database, bool rotate)
    {
        await using var site = await Site.StartAsync(database, o => o.Rehash.RotateSecurityStamp = rotate);
        var (other, remembered, first) = (site.NewDevice(), site.NewDevice(), site.NewDevice());
        await other.RegisterAsync();
        await other.LogInAsync();
        await remembered.PostAsync("/remember-device", "");
        var refreshToken = await other.GetRefreshTokenAsync();
        var resetCode = await site.ResetCodeAsync();
        var confirmCode = await site.CodeAsync((users, user) => users.GenerateEmailConfirmationTokenAsync(user));
        await site.EditAsync(user => (user.PasswordHash, user.EmailConfirmed) = (Known.Bcrypt, true));

        Assert.Equal(Answer.Ok, await first.LogInAsync());

        var row = await site.RowAsync();
        Assert.StartsWith(Known.Argon2idPrefix, row.PasswordHash);
        Assert.True(await first.IsSignedInAsync());
        Assert.Equal(!rotate, await other.IsSignedInAsync());
        Assert.Equal(rotate ? "401" : Answer.Ok, await other.PostAsync("/refresh", new { refreshToken }));
        var confirmation = await other.Http.GetAsync($"/confirmEmail?userId={row.Id}&code={confirmCode}");
        Assert.Equal(!rotate, confirmation.IsSuccessStatusCode);
        await site.EditAsync(user => user.TwoFactorEnabled = true);
        Assert.Equal(rotate ? "401 RequiresTwoFactor" : Answer.Ok, await remembered.LogInAsync());
        Assert.Equal(rotate ? "400 InvalidToken" : Answer.Ok, await other.ResetPasswordAsync(resetCode));
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_wrong_password_leaves_the_hash_alone(string database)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Known.Bcrypt);

        Assert.Equal(Answer.Failed, await site.LogInAsync(Known.WrongPassword));

        var row = await site.RowAsync();
        Assert.Equal((Known.Bcrypt, 1), (row.PasswordHash, row.AccessFailedCount));
    }

    [Fact]
    public async Task With_rehashing_off_a_login_writes_nothing()
    {
        await using var site = await Site.StartAsync(hasher: o => o.Rehash.Enabled = false);
        var before = await site.ImportAsync(Known.Bcrypt);

        Assert.Equal(Answer.Ok, await site.LogInAsync());

        Assert.Equal(before.ConcurrencyStamp, (await site.RowAsync()).ConcurrencyStamp);
    }

    [Fact]
    public async Task A_user_is_hashed_and_rehashed_under_the_policy_that_the_selector_chooses()
    {
        await using var site = await Site.StartAsync(
            hasher: o => o.Policies["admin"] = policy => policy.Algorithm = HashAlgorithms.Scrypt,
            identity: identity => identity.Services.AddPhcPasswordHasher()
                .SelectPolicy<IdentityUser>(user => user.UserName!.StartsWith('a') ? "admin" : null));
        await site.ImportAsync(Known.Bcrypt);
        await site.ImportAsync(Known.Bcrypt, user => user.UserName = "admin");

        await site.LogInAsync();
        await site.LogInAsync(name: "admin");
        await site.NewDevice().RegisterAsync(email: "admin@example.com");

        Assert.StartsWith(Known.Argon2idPrefix, (await site.RowAsync()).PasswordHash);
        Assert.StartsWith("$scrypt$", (await site.RowAsync("admin")).PasswordHash);
        Assert.StartsWith("$scrypt$", (await site.RowAsync("admin@example.com")).PasswordHash);
    }
}
