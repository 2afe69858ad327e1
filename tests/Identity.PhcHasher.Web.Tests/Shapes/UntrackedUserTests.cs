using Identity.PhcHasher.Web.Tests.Rules;
using Microsoft.EntityFrameworkCore;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>A user that the context does not track. It may track a twin: another object for the same row.</summary>
public sealed class UntrackedUserTests
{
    [Fact]
    public Task A_failed_login_saves_its_edits_with_the_count() => PlainApp.AssertAsStockAsync(
        new() { Db = options => options.UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking) },
        async app =>
        {
            await app.ImportAsync();
            var request = await app.LoadAsync();
            request.User.PhoneNumber = "555";

            await request.LogInAsync(Known.WrongPassword);

            Assert.Equal("555", (await app.RowAsync()).PhoneNumber);
            return (await app.RowAsync()).AccessFailedCount;
        });

    [Fact]
    public async Task Other_tracked_entities_are_not_taken_for_its_twin()
    {
        await using var app = new PlainApp(new());
        await app.ImportAsync();
        await app.ImportOtherAsync("other", Known.Bcrypt);
        var request = await UntrackedAsync(app);
        request.Db.Attach(new IdentityUserToken<string> { UserId = "other", LoginProvider = "app", Name = "key" });
        var other = (await request.Users.FindByIdAsync("other"))!;

        await request.LogInAsync(Known.WrongPassword);

        Assert.Equal((1, 0), ((await app.RowAsync()).AccessFailedCount, other.AccessFailedCount));
    }

    [Fact]
    public async Task A_rename_is_saved_whole_with_a_rehash()
    {
        await using var app = new PlainApp(new());
        await app.ImportAsync();
        var request = await UntrackedAsync(app);
        request.User.UserName = "renamed";

        await request.LogInAsync();

        Assert.Equal("renamed", (await app.Request().Users.FindByNameAsync("renamed"))!.UserName);
    }

    [Fact]
    public async Task A_twin_that_is_out_of_date_neither_stops_a_reset_of_the_count_nor_is_saved_by_it()
    {
        await using var app = new PlainApp(new());
        await app.ImportAsync();
        var request = await app.LoadAsync();
        request.User.PhoneNumber = "555";
        await app.LogInAsync(Known.WrongPassword);

        Assert.True((await request.Users.ResetAccessFailedCountAsync(await app.RowAsync())).Succeeded);

        Assert.True(await app.RowAsync() is { AccessFailedCount: 0, PhoneNumber: null });
    }

    [Fact]
    public async Task A_count_that_is_retried_through_the_twin_keeps_a_rename_and_shows_on_the_user()
    {
        await using var app = new PlainApp(new());
        await app.ImportAsync();
        var stale = await app.RowAsync();
        await app.UpdateAsync(user => (user.UserName, user.AccessFailedCount) = ("renamed", 2));

        await (await app.LoadAsync()).Users.AccessFailedAsync(stale);

        var row = await app.RowAsync();
        Assert.Equal(("renamed", 3, 3), (row.UserName, row.AccessFailedCount, stale.AccessFailedCount));
    }

    [Fact]
    public async Task A_count_that_starts_from_the_row_does_not_validate_the_name_that_the_user_once_had()
    {
        await using var app = new PlainApp(new());
        await app.ImportAsync(user => user.UserName = "not valid!");
        var late = await UntrackedAsync(app);
        await app.SaveAsync(user => (user.UserName, user.AccessFailedCount) = (Known.Name, 1));

        await late.LogInAsync(Known.WrongPassword);

        Assert.True(await app.RowAsync() is { UserName: Known.Name, AccessFailedCount: 2 });
    }

    [Fact]
    public async Task The_count_of_a_deleted_user_is_not_retried()
    {
        await using var app = new PlainApp(new());
        await app.ImportAsync();
        var (late, saves) = (await UntrackedAsync(app), 0);
        await late.Db.Users.ExecuteDeleteAsync();
        late.Db.SavingChanges += (_, _) => saves++;

        Assert.Equal(("Failed", 1), (await late.LogInAsync(Known.WrongPassword), saves));
    }

    private static async Task<Request<IdentityUser, PlainDb>> UntrackedAsync(PlainApp app)
    {
        var request = app.Request();
        request.User = await app.RowAsync();
        return request;
    }
}
