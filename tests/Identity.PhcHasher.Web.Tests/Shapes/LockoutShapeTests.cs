using System.Text.Json;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>The lockout's writes, and denied logins, where EF Core tracks less than it usually does.</summary>
public sealed class LockoutShapeTests
{
    [Fact]
    public async Task Change_tracking_proxies_count_failures_and_are_upgraded()
    {
        await using var app = new PlainApp(new() { Db = options => options.UseChangeTrackingProxies() });
        var db = app.Request().Db;
        db.Add(db.CreateProxy<IdentityUser>(user =>
        {
            (user.UserName, user.NormalizedUserName) = (Known.Name, Known.Name.ToUpperInvariant());
            (user.PasswordHash, user.LockoutEnabled) = (App.StockHash(), true);
        }));
        await db.SaveChangesAsync();
        var (first, second) = (await app.LoadAsync(), await app.LoadAsync());

        Assert.Equal(("Succeeded", "Succeeded"), (await first.LogInAsync(), await second.LogInAsync()));
        await app.AssertUpgradedAsync();
        Assert.Equal("LockedOut", await AfterOverlappingGuessesAsync(app), ignoreCase: true);
    }

    [Fact]
    public async Task Overlapping_guesses_are_counted_without_a_concurrency_stamp()
    {
        await using var app = new App<IdentityUser, NoStampDb>(new());
        await app.ImportAsync();

        Assert.Equal("LockedOut", await AfterOverlappingGuessesAsync(app), ignoreCase: true);
    }

    [Theory]
    [InlineData(Known.Password)]
    [InlineData(Known.WrongPassword)]
    public async Task Counting_an_untracked_user_does_not_undo_a_reset_that_kept_the_stamps(string password)
    {
        await using var app = new PlainApp(
            new() { Db = options => options.UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking) });
        await app.ImportAsync();
        var late = await app.LoadAsync();
        var reset = App.StockHash(Known.NewPassword);
        await app.Request().Db.Users.ExecuteUpdateAsync(row => row.SetProperty(user => user.PasswordHash, reset));

        Assert.Equal("Failed", await late.LogInAsync(password));

        var row = await app.RowAsync();
        Assert.Equal((reset, 1), (row.PasswordHash, row.AccessFailedCount));
    }

    [Fact]
    public async Task A_user_who_was_deleted_during_the_login_is_denied()
    {
        await using var app = new PlainApp(new());
        await app.ImportAsync();
        var late = await app.LoadAsync();
        await app.Request().Db.Users.ExecuteDeleteAsync();

        Assert.Equal("Failed", await late.LogInAsync());
    }

    [Fact]
    public Task An_edit_that_EF_Core_cannot_see_is_saved_with_a_lockout_end() =>
        App<NotedUser, NotedDb>.AssertAsStockAsync(new(), async app =>
        {
            await app.ImportAsync();
            var request = await app.LoadAsync();
            request.User.Notes["reason"] = "spam";

            await request.Users.SetLockoutEndDateAsync(request.User, DateTimeOffset.MaxValue);

            return Assert.Single((await app.RowAsync()).Notes);
        });

    private static async Task<string> AfterOverlappingGuessesAsync<TDb>(App<IdentityUser, TDb> app)
        where TDb : DbContext
    {
        List<Request<IdentityUser, TDb>> requests = [];
        while (requests.Count < 7)
        {
            requests.Add(await app.LoadAsync());
        }

        foreach (var request in requests)
        {
            await request.LogInAsync(Known.WrongPassword);
        }

        return await app.LogInAsync();
    }

    public sealed class NoStampDb(DbContextOptions<NoStampDb> options) : IdentityUserContext<IdentityUser>(options)
    {
        protected override void OnModelCreating(ModelBuilder builder)
        {
            base.OnModelCreating(builder);
            builder.Entity<IdentityUser>().Ignore(user => user.ConcurrencyStamp);
        }
    }

    public sealed class NotedUser : IdentityUser
    {
        public Dictionary<string, string> Notes { get; set; } = [];
    }

    public sealed class NotedDb(DbContextOptions<NotedDb> options) : IdentityUserContext<NotedUser>(options)
    {
        protected override void OnModelCreating(ModelBuilder builder)
        {
            base.OnModelCreating(builder);
            builder.Entity<NotedUser>().Property(user => user.Notes).HasConversion(
                notes => JsonSerializer.Serialize(notes, JsonSerializerOptions.Web),
                text => JsonSerializer.Deserialize<Dictionary<string, string>>(text, JsonSerializerOptions.Web)!);
        }
    }
}
