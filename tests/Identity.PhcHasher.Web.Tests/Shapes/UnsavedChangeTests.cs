using Identity.PhcHasher.Web.Tests.Rules;
using Microsoft.EntityFrameworkCore;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>A login's writes, when the context holds changes that the application has not saved.</summary>
public sealed class UnsavedChangeTests
{
    [Theory]
    [InlineData(EntityState.Added, Known.Password)]
    [InlineData(EntityState.Deleted, Known.Password)]
    [InlineData(EntityState.Deleted, Known.WrongPassword)]
    [InlineData(EntityState.Detached, Known.Password)]
    public Task A_user_who_is_not_stored_or_about_to_be_deleted_ends_as_in_stock(EntityState state, string password) =>
        PlainApp.AssertAsStockAsync(new(), async app =>
        {
            await app.ImportAsync();
            var request = await app.LoadAsync();
            await (state == EntityState.Deleted ? Task.CompletedTask : request.Db.Users.ExecuteDeleteAsync());
            request.Db.Entry(request.User).State = state;

            return (await request.LogInAsync(password), await request.Db.SaveChangesAsync());
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task An_edit_of_the_stamp_is_saved_with_a_count(bool detectsChanges) =>
        PlainApp.AssertAsStockAsync(new(), async app =>
        {
            await app.ImportAsync();
            var request = await app.LoadAsync();
            request.Db.ChangeTracker.AutoDetectChangesEnabled = detectsChanges;
            request.User.SecurityStamp = "edited";

            return await request.LogInAsync(Known.WrongPassword);
        });

    [Fact]
    public Task An_edit_that_a_validator_refuses_is_not_saved_with_a_count() =>
        PlainApp.AssertAsStockAsync(new() { Before = identity => identity.AddUserValidator<NoPhone>() }, async app =>
        {
            await app.ImportAsync();
            var request = await app.LoadAsync();
            request.User.PhoneNumber = "555";

            return Assert.Single((await request.Users.AccessFailedAsync(request.User)).Errors).Code;
        });

    [Fact]
    public async Task A_refused_edit_beside_a_requested_rehash_still_leaves_a_stamp_for_the_session()
    {
        await using var app = new PlainApp(new Shape { Before = identity => identity.AddUserValidator<NoPhone>() }
            .WithDecorator((_, _, _, _) => PasswordVerificationResult.SuccessRehashNeeded));
        await app.ImportAsync(user => user.SecurityStamp = null);
        var request = await app.LoadAsync();
        request.User.PhoneNumber = "555";

        Assert.Equal("Succeeded", await request.LogInAsync());

        Assert.NotNull(request.User.SecurityStamp);
    }

    [Fact]
    public async Task A_manager_with_our_override_does_not_save_an_invalid_rename_with_a_rehash()
    {
        await using var app = new PlainApp(
            new Shape().WithManager("override", (_, _, typed, askBase) => askBase(typed)));
        await app.ImportAsync();
        var request = await app.LoadAsync();
        request.User.UserName = "not valid!";

        Assert.Equal("Succeeded", await request.LogInAsync());

        Assert.Equal(Known.Name, (await app.RowAsync()).UserName);
    }

    [Fact]
    public async Task Another_logins_stamp_is_no_unsaved_change_of_a_change_tracking_proxy()
    {
        await using var app = new PlainApp(new() { Db = options => options.UseChangeTrackingProxies() });
        var db = app.Request().Db;
        db.Add(db.CreateProxy<IdentityUser>(user =>
        {
            (user.UserName, user.NormalizedUserName) = (Known.Name, Known.Name.ToUpperInvariant());
            (user.PasswordHash, user.SecurityStamp) = (App.StockHash(), null);
        }));
        await db.SaveChangesAsync();
        var late = await app.LoadAsync();
        await app.LogInAsync();

        Assert.Equal(("Succeeded", 0), (await late.LogInAsync(), await late.Db.SaveChangesAsync()));

        Assert.Equal((await app.RowAsync()).SecurityStamp, late.User.SecurityStamp);
    }

    private sealed class NoPhone : IUserValidator<IdentityUser>
    {
        public Task<IdentityResult> ValidateAsync(UserManager<IdentityUser> manager, IdentityUser user) =>
            Task.FromResult(user.PhoneNumber is null ? IdentityResult.Success : ScriptedStore.Refusal);
    }
}
