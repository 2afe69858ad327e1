using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>EF Core models and contexts that are not the template's, under Identity's own store.</summary>
public sealed class ModelShapeTests
{
    // Stock Identity does not count a failure that loses a race.
    private static readonly Shape Counted = new() { Differs = ["AccessFailedCount"] };

    [Theory, ClassData(typeof(Databases))]
    public Task Overlapping_wrong_passwords_leave_a_JSON_collection_alone(string database) =>
        MemberApp.AssertAsStockAsync(Counted with { Database = database }, async app =>
        {
            await app.ImportAsync();
            var late = await app.LoadAsync();
            await app.LogInAsync(Known.WrongPassword);

            var answer = await late.LogInAsync(Known.WrongPassword);

            Assert.Equal(app.HasPackage ? 2 : 1, (await app.RowAsync()).AccessFailedCount);
            return (answer, late.User.Addresses.Count, (await app.RowAsync()).Addresses.Count);
        });

    [Fact]
    public Task Two_first_logins_and_an_update_leave_a_JSON_collection_alone() =>
        MemberApp.AssertAsStockAsync(new(), async app =>
        {
            await app.ImportAsync();
            var late = await app.LoadAsync();
            await app.LogInAsync();

            var answer = await late.LogInAsync();
            await late.Users.UpdateAsync(late.User);

            await app.AssertUpgradedAsync();
            return (answer, (await app.RowAsync()).Addresses.Count);
        });

    [Theory]
    [InlineData(Known.WrongPassword, true)]
    [InlineData(Known.WrongPassword, false)]
    [InlineData(Known.Password, true)]
    public Task An_optional_complex_property_that_changes_during_a_login_is_kept(string password, bool isSet) =>
        MemberApp.AssertAsStockAsync(Counted, async app =>
        {
            await app.ImportAsync(user => user.Billing = isSet ? null : new() { City = "Kyiv" });
            var late = await app.LoadAsync();
            await app.UpdateAsync(user => user.Billing = isSet ? new() { City = "Kyiv" } : null);

            var answer = await late.LogInAsync(password);

            var row = await app.RowAsync();
            Assert.Equal(app.HasPackage && password != Known.Password ? 1 : 0, row.AccessFailedCount);
            return (answer, row.Billing?.City);
        });

    [Fact]
    public Task A_ban_that_overtakes_a_first_login_is_kept() => MemberApp.AssertAsStockAsync(new(), async app =>
    {
        await app.ImportAsync();
        var late = await app.LoadAsync();
        await app.SaveAsync(user => user.Banned = true);

        var answer = await late.LogInAsync();

        await app.AssertUpgradedAsync();
        Assert.True((await app.RowAsync()).Banned);
        return answer;
    });

    [Theory]
    [InlineData(Known.Password)]
    [InlineData(Known.WrongPassword)]
    public async Task Counting_and_resetting_failures_keep_a_ban_too(string password)
    {
        await using var app = new MemberApp(new());
        await app.ImportAsync(user => user.AccessFailedCount = 1);
        var late = await app.LoadAsync();
        await app.SaveAsync(user => user.Banned = true);

        await late.LogInAsync(password);

        var row = await app.RowAsync();
        Assert.Equal((true, password == Known.Password ? 0 : 2), (row.Banned, row.AccessFailedCount));
    }

    [Theory]
    [InlineData(Known.Password)]
    [InlineData(Known.WrongPassword)]
    public Task A_user_that_was_overtaken_still_cannot_be_saved_after_the_login(string password) =>
        MemberApp.AssertAsStockAsync(Counted, async app =>
        {
            await app.ImportAsync();
            var late = await app.LoadAsync();
            await app.UpdateAsync(user => user.Banned = true);

            await late.LogInAsync(password);
            late.User.Visits++;

            Assert.False((await late.Users.UpdateAsync(late.User)).Succeeded);
            return (await app.RowAsync()).Banned;
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_reset_that_keeps_the_security_stamp_refuses_the_old_password(bool throughIdentity)
    {
        await using var app = new PlainApp(new());
        await app.ImportAsync();
        var late = await app.LoadAsync();
        Action<IdentityUser> reset = user => user.PasswordHash = App.StockHash(Known.NewPassword);
        await (throughIdentity ? app.UpdateAsync(reset) : app.SaveAsync(reset));

        Assert.Equal("Failed", await late.LogInAsync());

        Assert.Equal(("Failed", "Succeeded"), (await app.LogInAsync(), await app.LogInAsync(Known.NewPassword)));
    }

    [Fact]
    public async Task A_lockout_end_denies_nothing_where_lockout_is_off()
    {
        await using var app = new PlainApp(new());
        await app.ImportAsync(user => user.LockoutEnabled = false);
        var late = await app.LoadAsync();
        await app.UpdateAsync(user => user.LockoutEnd = DateTimeOffset.UtcNow.AddDays(1));

        Assert.Equal("Succeeded", await late.LogInAsync());
    }

    [Fact]
    public async Task Unsaved_edits_outlive_a_count_that_is_retried_and_are_not_written_by_it()
    {
        await using var app = new MemberApp(new());
        await app.ImportAsync();
        var late = await app.LoadAsync();
        await app.UpdateAsync(user => user.Banned = true);
        (late.User.Visits, late.User.Home.City) = (7, "Rome");
        late.User.Addresses.Add(new() { City = "Pisa" });

        await late.LogInAsync(Known.WrongPassword);

        var (row, entry) = (await app.RowAsync(), late.Db.Entry(late.User));
        Assert.Equal((true, 1, 0), (row.Banned, row.AccessFailedCount, row.Visits));
        Assert.Equal(("Bern", 2), (row.Home.City, row.Addresses.Count));
        Assert.Equal((7, "Rome", 3), (late.User.Visits, late.User.Home.City, late.User.Addresses.Count));
        Assert.Equal(
            ["Addresses", "Home", "Visits"],
            entry.Members.Where(member => member.IsModified).Select(member => member.Metadata.Name).Order());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public Task A_property_over_a_navigation_is_never_read(bool proxies) =>
        App<Customer, CustomerDb>.AssertAsStockAsync(new() { Db = proxies ? UseProxies : null }, async app =>
        {
            await app.ImportAsync(user => user.Profile = new());
            var answers = (await app.LogInAsync(Known.WrongPassword), await app.LogInAsync());
            await app.AssertUpgradedAsync();
            return answers;
        });

    [Fact]
    public Task A_set_may_be_named_Model() => App<IdentityUser, CarDb>.AssertAsStockAsync(new(), async app =>
    {
        await app.ImportAsync();
        var answers = (await app.LogInAsync(Known.WrongPassword), await app.LogInAsync());
        await app.AssertUpgradedAsync();
        return answers;
    });

    [Fact]
    public async Task A_count_that_is_retried_is_audited_once()
    {
        await using var app = new MemberApp(new() { Db = db => db.AddInterceptors(new Auditor()) });
        await app.ImportAsync();
        var late = await app.LoadAsync();
        await app.LogInAsync(Known.WrongPassword);

        await late.LogInAsync(Known.WrongPassword);

        Assert.Equal(0, await late.Db.SaveChangesAsync());
        Assert.Equal(
            ["AccessFailedCount 0>1", "AccessFailedCount 1>2"], late.Db.Audit.OrderBy(a => a.Id).Select(a => a.Text));
    }

    [Theory, ClassData(typeof(Databases))]
    public Task A_login_is_part_of_the_applications_transaction(string database) =>
        PlainApp.AssertAsStockAsync(new() { Database = database }, async app =>
        {
            await app.ImportAsync(user => user.AccessFailedCount = 1);
            var request = await app.LoadAsync();
            var before = request.User.PasswordHash;
            await using var transaction = await request.Db.Database.BeginTransactionAsync();

            var answer = await request.LogInAsync();
            await transaction.RollbackAsync();

            Assert.Equal(before, (await app.RowAsync()).PasswordHash);
            return answer;
        });

    [Theory, ClassData(typeof(Databases))]
    public Task Row_versions_and_query_filters_work(string database) =>
        App<IdentityUser, StrictDb>.AssertAsStockAsync(Counted with { Database = database }, async app =>
        {
            await app.ImportAsync();
            var (right, wrong) = (await app.LoadAsync(), await app.LoadAsync());
            await app.UpdateAsync(user => user.PhoneNumber = "555");

            var answers = (await right.LogInAsync(), await wrong.LogInAsync(Known.WrongPassword));

            await app.AssertUpgradedAsync();
            Assert.Equal(app.HasPackage ? 1 : 0, (await app.RowAsync()).AccessFailedCount);
            var next = await app.LoadAsync();
            return (answers, await next.LogInAsync(), (await next.Users.UpdateAsync(next.User)).Succeeded);
        });

    [Fact]
    public async Task With_the_hash_as_a_concurrency_token_even_a_direct_write_just_before_the_rehash_wins()
    {
        await using var app = new App<IdentityUser, StrictDb>(new());
        await app.ImportAsync();

        var answer = await app.Saves.InterruptAsync(
            () => app.LogInAsync(), () => app.SaveAsync(user => user.PasswordHash = App.StockHash(Known.NewPassword)));

        Assert.Equal(("Failed", "Succeeded"), (answer, await app.LogInAsync(Known.NewPassword)));
    }

    [Fact]
    public Task A_context_that_does_not_detect_changes_works() => MemberApp.AssertAsStockAsync(new(), async app =>
    {
        await app.ImportAsync();
        var request = await app.LoadAsync();
        request.Db.ChangeTracker.AutoDetectChangesEnabled = false;

        var answers = (await request.LogInAsync(), await request.LogInAsync(Known.WrongPassword));

        await app.AssertUpgradedAsync();
        return answers;
    });

    [Fact]
    public Task A_first_login_of_an_untracked_user_keeps_a_ban_and_tracks_nothing() =>
        MemberApp.AssertAsStockAsync(new(), async app =>
        {
            await app.ImportAsync();
            var late = app.Request();
            late.User = await late.Db.Users.AsNoTracking().SingleAsync();
            await app.SaveAsync(user => user.Banned = true);

            var answer = await late.LogInAsync();

            await app.AssertUpgradedAsync();
            return (answer, late.Db.ChangeTracker.Entries().Count());
        });

    [Fact]
    public async Task A_rename_of_an_untracked_user_is_validated_and_saved_through_its_tracked_twin()
    {
        await using var app = new PlainApp(new());
        await app.ImportAsync();
        var (request, untracked) = (await app.LoadAsync(), await app.RowAsync());

        untracked.UserName = "not valid!";
        Assert.False((await request.Users.AccessFailedAsync(untracked)).Succeeded);
        untracked.UserName = "renamed";
        Assert.True((await request.Users.AccessFailedAsync(untracked)).Succeeded);

        Assert.Equal(1, (await app.Request().Users.FindByNameAsync("renamed"))!.AccessFailedCount);
        Assert.Equal(0, await request.Db.SaveChangesAsync());
    }

    private static void UseProxies(DbContextOptionsBuilder db) => db.UseLazyLoadingProxies(
        options => options.IgnoreNonVirtualNavigations());

    private sealed class Auditor : SaveChangesInterceptor
    {
        public override ValueTask<InterceptionResult<int>> SavingChangesAsync(
            DbContextEventData eventData, InterceptionResult<int> result, CancellationToken cancellationToken = default)
        {
            var changes = eventData.Context!.ChangeTracker.Entries<Member>().SelectMany(entry => entry.Properties)
                .Where(property => property.IsModified && !property.Metadata.IsConcurrencyToken)
                .Select(p => new AuditRow { Text = $"{p.Metadata.Name} {p.OriginalValue}>{p.CurrentValue}" });
            eventData.Context.AddRange(changes.ToList());
            return new(result);
        }
    }
}
