namespace Identity.PhcHasher.Web.Tests.SignIn;

/// <summary>Rows that Identity's validators would never have let in.</summary>
public sealed class ImportedUserTests
{
    public static MatrixTheoryData<string, string> Rows { get; } =
        new(["sqlite", "postgres"], ["odd name", "null email", "shared email", "null stamps"]);

    [Theory, MemberData(nameof(Rows))]
    public async Task The_user_is_migrated_once_and_the_cookie_is_valid(string database, string flaw)
    {
        await using var site = await Site.StartAsync(database);
        var (name, device) = (await ImportAsync(site, flaw), site.NewDevice());

        Assert.Equal(Answer.Ok, await device.LogInAsync(name: name));
        var hash = (await site.RowAsync(name)).PasswordHash;
        Assert.Equal(Answer.Ok, await site.LogInAsync(name: name));

        Assert.StartsWith(Known.Argon2idPrefix, hash);
        Assert.Equal(hash, (await site.RowAsync(name)).PasswordHash);
        Assert.Equal((1, 0), site.Metrics.Rehashes);
        Assert.True(await device.IsSignedInAsync());
    }

    [Theory, MemberData(nameof(Rows))]
    public async Task The_user_signs_in_after_a_wrong_password_and_locks_out_after_five(string database, string flaw)
    {
        await using var site = await Site.StartAsync(database);
        var name = await ImportAsync(site, flaw);

        Assert.Equal(Answer.Failed, await site.LogInAsync(Known.WrongPassword, name));
        Assert.Equal(1, (await site.RowAsync(name)).AccessFailedCount);
        Assert.Equal(Answer.Ok, await site.LogInAsync(name: name));
        Assert.Equal(0, (await site.RowAsync(name)).AccessFailedCount);

        for (var guess = 1; guess <= 5; guess++)
        {
            Assert.Equal(guess < 5 ? Answer.Failed : Answer.LockedOut, await site.LogInAsync($"guess {guess}", name));
        }

        Assert.Equal(Answer.LockedOut, await site.LogInAsync(name: name));
    }

    [Fact]
    public async Task An_administrator_can_lock_and_unlock_the_user()
    {
        await using var site = await Site.StartAsync();
        var name = await ImportAsync(site, "odd name");

        await SetLockoutEndAsync(DateTimeOffset.UtcNow.AddDays(1));
        Assert.Equal(Answer.LockedOut, await site.LogInAsync(name: name));
        await SetLockoutEndAsync(null);
        Assert.Equal(Answer.Ok, await site.LogInAsync(name: name));

        Task SetLockoutEndAsync(DateTimeOffset? end) =>
            site.InScopeAsync(async (users, _) => await users.SetLockoutEndDateAsync(await site.RowAsync(name), end));
    }

    [Fact]
    public async Task The_right_password_is_right_even_if_a_missing_stamp_cannot_be_saved()
    {
        await using var site = await Site.StartAsync();
        await ImportAsync(site, "null stamps");
        site.Database.Execute("CREATE TRIGGER t BEFORE UPDATE ON AspNetUsers BEGIN SELECT RAISE(ABORT, 'no'); END");

        Assert.True(await site.InScopeAsync(async (users, _) =>
            await users.CheckPasswordAsync(await site.RowAsync(), Known.Password)));
        Assert.Equal((0, 1), site.Metrics.Rehashes);
    }

    private static async Task<string> ImportAsync(Site site, string flaw)
    {
        if (flaw == "shared email")
        {
            await site.ImportAsync(Known.Bcrypt, user => user.UserName = "neighbour");
        }

        var imported = await site.ImportAsync(Known.Bcrypt, user =>
        {
            user.UserName = flaw == "odd name" ? "josé x" : user.UserName;
            user.Email = flaw == "null email" ? null : user.Email;
            if (flaw == "null stamps")
            {
                user.SecurityStamp = user.ConcurrencyStamp = null;
            }
        });
        return imported.UserName!;
    }
}
