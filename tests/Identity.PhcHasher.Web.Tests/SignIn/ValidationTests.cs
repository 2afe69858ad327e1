namespace Identity.PhcHasher.Web.Tests.SignIn;

/// <summary>Everything but the rehash and the lockout's bookkeeping goes as in stock Identity.</summary>
public sealed class ValidationTests
{
    public static MatrixTheoryData<string, bool> Bookkeeping { get; } =
        new(["rehash", "count", "reset count", "lock"], [true, false]);

    [Theory, ClassData(typeof(Databases))]
    public async Task Changing_or_resetting_the_password_ends_other_sessions(string database)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Known.Bcrypt);
        var (owner, other) = (site.NewDevice(), site.NewDevice());
        await owner.LogInAsync();
        await other.LogInAsync();

        Assert.Equal(Answer.Ok, await owner.ChangePasswordAsync());
        Assert.False(await other.IsSignedInAsync());

        Assert.Equal(Answer.Ok, await other.LogInAsync(Known.NewPassword));
        Assert.Equal(Answer.Ok, await owner.ResetPasswordAsync(await site.ResetCodeAsync(), Known.Password));
        Assert.False(await other.IsSignedInAsync());
        Assert.Equal(Answer.Ok, await other.LogInAsync());
    }

    [Fact]
    public async Task The_password_rules_apply_to_register_change_and_reset()
    {
        await using var site = await Site.StartAsync();
        await site.ImportAsync(Known.Bcrypt);

        await NewPassword.AssertRefusedEverywhereAsync(site, "Aa1!", "PasswordTooShort");
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task The_user_rules_apply_to_register_change_and_reset(string database)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Known.Bcrypt, user => user.UserName = "josé x");
        var device = site.NewDevice();
        await device.LogInAsync(name: "josé x");
        var code = await site.ResetCodeAsync("josé x");

        Assert.Equal("400 DuplicateEmail", await device.RegisterAsync());
        Assert.Equal("400 InvalidUserName", await device.ChangePasswordAsync());
        Assert.Equal("400 InvalidUserName", await device.ResetPasswordAsync(code));
    }

    [Theory, MemberData(nameof(Bookkeeping))]
    public async Task An_edit_that_rides_along_with_bookkeeping_is_validated(string operation, bool tracked)
    {
        await using var site = await Site.StartAsync();
        var id = (await site.ImportAsync(Known.Bcrypt, user => user.AccessFailedCount = 1)).Id;

        await EditThenRunAsync("not an address");
        Assert.Equal(Known.Name, (await site.RowAsync()).Email);

        await EditThenRunAsync("new@example.com");
        Assert.Equal("NEW@EXAMPLE.COM", (await site.RowAsync()).NormalizedEmail);

        Task EditThenRunAsync(string email) => site.InScopeAsync(async (users, _) =>
        {
            var user = tracked ? (await users.FindByIdAsync(id))! : await site.RowAsync();
            user.Email = email;
            await (operation switch
            {
                "rehash" => (Task)users.CheckPasswordAsync(user, Known.Password),
                "count" => users.AccessFailedAsync(user),
                "reset count" => users.ResetAccessFailedCountAsync(user),
                _ => users.SetLockoutEndDateAsync(user, DateTimeOffset.UtcNow),
            });
            return user;
        });
    }
}
