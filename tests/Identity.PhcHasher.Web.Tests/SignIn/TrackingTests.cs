using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.SignIn;

public sealed class TrackingTests
{
    public static MatrixTheoryData<string, bool> Twins { get; } = new(["sqlite", "postgres"], [false, true]);

    [Theory, MemberData(nameof(Twins))]
    public async Task An_untracked_user_is_counted_rehashed_and_reset(string database, bool hasTrackedTwin)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Known.Bcrypt);

        var user = await site.InScopeAsync(async (users, db) =>
        {
            var twin = hasTrackedTwin ? await db.Users.SingleAsync() : null;
            var untracked = await db.Users.AsNoTracking().SingleAsync();

            Assert.True((await users.AccessFailedAsync(untracked)).Succeeded);
            Assert.Equal(1, (await site.RowAsync()).AccessFailedCount);
            Assert.True(await users.CheckPasswordAsync(untracked, Known.Password));
            Assert.True((await users.ResetAccessFailedCountAsync(untracked)).Succeeded);

            Assert.Equal(0, await db.SaveChangesAsync());
            Assert.True((await users.SetPhoneNumberAsync(twin ?? untracked, "555")).Succeeded);
            return untracked;
        });

        var row = await site.RowAsync();
        Assert.StartsWith(Known.Argon2idPrefix, row.PasswordHash);
        Assert.Equal((user.PasswordHash, 0, "555"), (row.PasswordHash, row.AccessFailedCount, row.PhoneNumber));
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task An_unsaved_edit_of_the_tracked_twin_is_neither_lost_nor_saved_early(string database)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Known.Bcrypt);

        await site.InScopeAsync(async (users, db) =>
        {
            (await db.Users.SingleAsync()).PhoneNumber = "555";
            Assert.True(await users.CheckPasswordAsync(await db.Users.AsNoTracking().SingleAsync(), Known.Password));
            Assert.Null((await site.RowAsync()).PhoneNumber);
            return await db.SaveChangesAsync();
        });

        var row = await site.RowAsync();
        Assert.Equal("555", row.PhoneNumber);
        Assert.StartsWith(Known.Argon2idPrefix, row.PasswordHash);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_stale_untracked_user_does_not_overwrite_a_reset_through_its_twin(string database)
    {
        await using var site = await Site.StartAsync(database);
        var stale = await site.ImportAsync(Known.Bcrypt);
        await site.NewDevice().ResetPasswordAsync(await site.ResetCodeAsync());

        await site.InScopeAsync(async (users, db) =>
        {
            await db.Users.SingleAsync();
            Assert.False(await users.CheckPasswordAsync(stale, Known.Password));
            Assert.True((await users.AccessFailedAsync(stale)).Succeeded);
            return await db.SaveChangesAsync();
        });

        Assert.Equal(1, (await site.RowAsync()).AccessFailedCount);
        Assert.Equal(Answer.Ok, await site.LogInAsync(Known.NewPassword));
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_context_that_never_tracks_serves_first_logins_and_lockout(string database)
    {
        await using var site = await Site.StartAsync(database, identity: identity =>
            identity.Services.ConfigureDbContext<SiteDb<IdentityUser, string>>(
                options => options.UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)));

        await Lifecycle.AssertMigratesAndLocksOutAsync(site);
    }
}
