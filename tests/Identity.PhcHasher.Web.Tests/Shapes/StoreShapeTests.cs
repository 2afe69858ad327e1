using System.Text.Json;
using Identity.PhcHasher.Web.Tests.Rules;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>Stores that read or save in a way of their own.</summary>
public sealed class StoreShapeTests
{
    private static readonly Shape UnitOfWork = new() { Before = identity => identity.AddUserStore<DeferringStore>() };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task A_stale_cache_neither_refuses_the_new_password_nor_brings_back_the_old(bool checks) =>
        PlainApp.AssertAsStockAsync(With(() => new CachingStore(checks)), async app =>
        {
            await app.ImportAsync();
            await app.Request().Users.FindByIdAsync(App.Id);
            await (await app.LoadAsync()).ResetPasswordAsync();

            var answers = (
                await app.LogInAsync(Known.NewPassword), await app.LogInAsync(Known.WrongPassword),
                await app.LogInAsync(), (await app.RowAsync()).AccessFailedCount,
                await app.LogInAsync(Known.NewPassword));

            Assert.Equal(("Succeeded", "Failed", "Failed", 2, "Succeeded"), answers);
            return answers;
        });

    [Fact]
    public Task Without_a_concurrency_check_a_rehash_does_not_undo_an_earlier_reset() =>
        PlainApp.AssertAsStockAsync(With(() => new MemoryUserStore(checksConcurrency: false)), async app =>
        {
            await app.ImportAsync();
            var late = await app.LoadAsync();
            await (await app.LoadAsync()).ResetPasswordAsync();

            await late.LogInAsync();

            return (await app.LogInAsync(), await app.LogInAsync(Known.NewPassword));
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Without_a_concurrency_check_a_rehash_does_not_undo_an_edit(bool isDuringTheHash)
    {
        await using var app = new PlainApp(With(() => new MemoryUserStore(checksConcurrency: false)));
        await app.ImportAsync(user => user.PasswordHash = ProbeFormat.HashOf(Known.Password));
        var late = await app.LoadAsync();
        Task EditAsync(bool now) => now ? app.UpdateAsync(user => user.PhoneNumber = "555") : Task.CompletedTask;

        await EditAsync(!isDuringTheHash);
        var answer = await app.Probe.Checkpoint.InterruptAsync(
            () => late.LogInAsync(), () => EditAsync(isDuringTheHash));

        Assert.Equal(("Succeeded", "555"), (answer, (await app.RowAsync()).PhoneNumber));
        await app.LogInAsync();
        await app.AssertUpgradedAsync();
    }

    [Fact]
    public async Task A_store_that_does_not_keep_the_concurrency_stamp_migrates()
    {
        await using var app = new PlainApp(With(() => new VersionlessStore()));
        await app.ImportAsync();

        Assert.Equal("Succeeded", await app.LogInAsync());

        await app.AssertUpgradedAsync();
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(0, true)]
    public Task With_AutoSaveChanges_off_the_commit_saves_the_login(int failures, bool updates) =>
        PlainApp.AssertAsStockAsync(UnitOfWork, async app =>
        {
            await app.ImportAsync(user => user.AccessFailedCount = failures);
            var request = await app.LoadAsync();
            var before = request.User.PasswordHash;

            var answer = await request.LogInAsync();
            await (updates ? request.Users.SetPhoneNumberAsync(request.User, "555") : Task.CompletedTask);
            Assert.Equal(before, (await app.RowAsync()).PasswordHash);
            await request.Db.SaveChangesAsync();

            await app.AssertUpgradedAsync();
            await app.SaveAsync(user => user.SecurityStamp = updates ? "not random" : user.SecurityStamp);
            return answer;
        });

    [Fact]
    public Task With_AutoSaveChanges_off_a_reset_and_a_login_share_one_unit_of_work() =>
        PlainApp.AssertAsStockAsync(UnitOfWork with { Differs = ["SecurityStamp"] }, async app =>
        {
            await app.ImportAsync();
            var request = await app.LoadAsync();
            await request.ResetPasswordAsync();

            Assert.Equal("Succeeded", await request.LogInAsync(Known.NewPassword));
            await request.Db.SaveChangesAsync();

            return await app.LogInAsync(Known.NewPassword);
        });

    [Fact]
    public async Task With_AutoSaveChanges_off_an_empty_hash_is_not_taken_for_a_cut_one()
    {
        await using var app = new PlainApp(UnitOfWork.WithEarlierHasher((_, hash, typed) =>
            (hash, typed) == ("", Known.Password) ? PasswordVerificationResult.SuccessRehashNeeded : default));
        await app.ImportAsync(user => user.PasswordHash = "");
        var request = await app.LoadAsync();

        Assert.Equal("Succeeded", await request.LogInAsync());
        await request.Db.SaveChangesAsync();

        await app.AssertUpgradedAsync();
    }

    [Fact]
    public Task A_store_may_keep_the_hash_in_a_related_entity() => App<Customer, CustomerDb>.AssertAsStockAsync(
        new() { Before = identity => identity.AddUserStore<ProfileStore>() },
        async app =>
        {
            await app.ImportAsync(user =>
                (user.Profile, user.PasswordHash) = (new() { PasswordHash = user.PasswordHash }, null));
            var late = await app.LoadAsync();

            var answers = (await app.LogInAsync(), await late.LogInAsync(), await late.Db.SaveChangesAsync());

            var row = await app.RowAsync();
            Assert.Equal((app.HasPackage, null), (row.Profile.PasswordHash![0] == '$', row.PasswordHash));
            return (answers, await app.LogInAsync(Known.WrongPassword), await app.LogInAsync());
        });

    [Fact]
    public async Task A_store_that_overrides_saving_sees_each_write_and_its_own_columns_are_saved()
    {
        await using var app = new MemberApp(new() { Before = identity => identity.AddUserStore<StampingStore>() });
        await app.ImportAsync();
        var late = await app.LoadAsync();

        await app.LogInAsync();
        Assert.Equal((1, "saved 1"), ((await app.RowAsync()).Visits, (await app.RowAsync()).Home.City));

        await app.UpdateAsync(user => user.Banned = true);
        await late.LogInAsync(Known.WrongPassword);

        await app.AssertUpgradedAsync();
        Assert.Equal((true, 1), ((await app.RowAsync()).Banned, (await app.RowAsync()).AccessFailedCount));
    }

    [Fact]
    public Task A_store_that_saves_past_the_context_is_never_given_a_newer_concurrency_stamp() =>
        MemberApp.AssertAsStockAsync(new() { Before = identity => identity.AddUserStore<SqlStore>() }, async app =>
        {
            await app.ImportAsync();
            var (right, wrong) = (await app.LoadAsync(), await app.LoadAsync());
            await app.UpdateAsync(user => user.Banned = true);

            var answers = (await right.LogInAsync(), await wrong.LogInAsync(Known.WrongPassword));

            Assert.True((await app.RowAsync()).Banned);
            Assert.Equal("Succeeded", await app.LogInAsync());
            await app.AssertUpgradedAsync();
            return answers;
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task A_rename_is_validated_when_the_store_returns_the_same_object_twice(bool isLockout) =>
        PlainApp.AssertAsStockAsync(With(() => new IdentityMapStore()), async app =>
        {
            await app.ImportAsync();
            var request = await app.LoadAsync();
            request.User.UserName = "not valid!";

            var result = await (isLockout
                ? request.Users.SetLockoutEndDateAsync(request.User, DateTimeOffset.UtcNow)
                : request.Users.AccessFailedAsync(request.User));

            return Assert.Single(result.Errors).Code;
        });

    [Fact]
    public async Task An_imported_name_migrates_and_is_counted_when_the_store_returns_the_same_object_twice()
    {
        await using var app = new PlainApp(With(() => new IdentityMapStore()));
        await app.ImportAsync(user => (user.UserName, user.NormalizedUserName) = ("josé x", "JOSÉ X"));
        var request = app.Request();
        request.User = (await request.Users.FindByIdAsync(App.Id))!;

        await request.LogInAsync();
        await request.LogInAsync(Known.WrongPassword);

        Assert.Equal(('$', 1), (request.User.PasswordHash![0], request.User.AccessFailedCount));
    }

    [Fact]
    public Task A_rehash_that_a_hand_written_store_cannot_save_leaves_the_user_as_it_was() =>
        PlainApp.AssertAsStockAsync(With(() => new NarrowStore()), async app =>
        {
            await app.ImportAsync(user => user.AccessFailedCount = 1);
            return (await app.LogInAsync(), (await app.RowAsync()).AccessFailedCount);
        });

    private static Shape With(Func<IUserStore<IdentityUser>> store) =>
        new() { Before = identity => identity.Services.AddSingleton(store()) };

    private sealed class CachingStore(bool checks) : MemoryUserStore(checks), IUserStore<IdentityUser>
    {
        private string? _cached;

        public new async Task<IdentityUser?> FindByIdAsync(string id, CancellationToken _) =>
            JsonSerializer.Deserialize<IdentityUser>(
                _cached ??= JsonSerializer.Serialize(await base.FindByIdAsync(id, _)));
    }

    private sealed class IdentityMapStore() : MemoryUserStore(checksConcurrency: true), IUserStore<IdentityUser>
    {
        private IdentityUser? _loaded;

        public new async Task<IdentityUser?> FindByIdAsync(string id, CancellationToken _) =>
            _loaded ??= await base.FindByIdAsync(id, _);

        public new async Task<IdentityUser?> FindByNameAsync(string name, CancellationToken _) =>
            await base.FindByNameAsync(name, _) is { } user ? await FindByIdAsync(user.Id, _) : null;
    }

    private sealed class VersionlessStore() : MemoryUserStore(checksConcurrency: false), IUserStore<IdentityUser>
    {
        public new async Task<IdentityUser?> FindByIdAsync(string id, CancellationToken _)
        {
            var user = await base.FindByIdAsync(id, _);
            user?.ConcurrencyStamp = Guid.NewGuid().ToString();
            return user;
        }
    }

    private sealed class NarrowStore() : MemoryUserStore(checksConcurrency: true), IUserStore<IdentityUser>
    {
        public new Task<IdentityResult> UpdateAsync(IdentityUser user, CancellationToken _)
        {
            if (user.PasswordHash![0] != '$')
            {
                return base.UpdateAsync(user, _);
            }

            user.ConcurrencyStamp = "set before the statement failed";
            throw new InvalidOperationException("The value is too long.");
        }
    }

    private sealed class DeferringStore : UserOnlyStore<IdentityUser, PlainDb>
    {
        public DeferringStore(PlainDb db)
            : base(db) => AutoSaveChanges = false;
    }

    private sealed class ProfileStore(CustomerDb db) : UserOnlyStore<Customer, CustomerDb>(db)
    {
        public override IQueryable<Customer> Users => base.Users.Include(user => user.Profile);

        public override Task<string?> GetPasswordHashAsync(Customer user, CancellationToken _ = default) =>
            Task.FromResult(user.Profile.PasswordHash);

        public override Task SetPasswordHashAsync(Customer user, string? hash, CancellationToken _ = default) =>
            Task.FromResult(user.Profile.PasswordHash = hash);
    }

    private sealed class StampingStore(MemberDb db) : UserOnlyStore<Member, MemberDb>(db)
    {
        public override Task<IdentityResult> UpdateAsync(Member user, CancellationToken _ = default)
        {
            user.Home.City = $"saved {++user.Visits}";
            return base.UpdateAsync(user, _);
        }
    }

    private sealed class SqlStore(MemberDb db) : UserOnlyStore<Member, MemberDb>(db)
    {
        public override async Task<IdentityResult> UpdateAsync(Member user, CancellationToken _ = default)
        {
            var (old, next) = (user.ConcurrencyStamp, user.ConcurrencyStamp = Guid.NewGuid().ToString());
            var rows = await Users.Where(row => row.ConcurrencyStamp == old).ExecuteUpdateAsync(
                set => set.SetProperty(row => row.Banned, user.Banned).SetProperty(row => row.ConcurrencyStamp, next)
                    .SetProperty(row => row.PasswordHash, user.PasswordHash),
                _);
            return rows == 1 ? IdentityResult.Success : IdentityResult.Failed(ErrorDescriber.ConcurrencyFailure());
        }
    }
}
