using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.SignIn;

public sealed class StoreTests
{
    [Theory, ClassData(typeof(Databases))]
    public async Task Integer_keys_work(string database)
    {
        await using var site = await Site<IdentityUser<int>, int>.StartAsync(database);
        await Lifecycle.AssertMigratesAndLocksOutAsync(site);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Guid_keys_work(string database)
    {
        await using var site = await Site<IdentityUser<Guid>, Guid>.StartAsync(database);
        await Lifecycle.AssertMigratesAndLocksOutAsync(site);
    }

    [Fact]
    public async Task A_store_that_is_not_EF_works()
    {
        await using var site = await StartOnAsync(new MemoryUserStore(checksConcurrency: true));
        await Lifecycle.AssertMigratesAndLocksOutAsync(site);
    }

    [Fact]
    public async Task A_store_whose_context_does_not_map_the_user_type_works()
    {
        await using var site = await StartOnAsync(new StoreWithAnotherModel());
        await Lifecycle.AssertMigratesAndLocksOutAsync(site);
    }

    [Theory]
    [InlineData(true, Known.Password)]
    [InlineData(false, Known.Password)]
    [InlineData(false, Known.WrongPassword)]
    public async Task A_reset_during_a_login_stands_with_or_without_a_concurrency_check(bool checks, string password)
    {
        await using var site = await StartOnAsync(new MemoryUserStore(checks));
        await site.ImportAsync(ProbeFormat.HashOf(Known.Password));
        var code = await site.ResetCodeAsync();

        var answer = await site.Probe.Checkpoint.InterruptAsync(
            () => site.LogInAsync(password), () => site.NewDevice().ResetPasswordAsync(code));

        Assert.Equal(Answer.Failed, answer);
        Assert.Equal(Answer.Ok, await site.LogInAsync(Known.NewPassword));
    }

    [Theory]
    [InlineData(Known.Password)]
    [InlineData(Known.WrongPassword)]
    public async Task Without_a_concurrency_check_a_late_guess_does_not_undo_a_lockout(string password)
    {
        await using var site = await StartOnAsync(new MemoryUserStore(checksConcurrency: false));
        await site.ImportAsync(ProbeFormat.HashOf(Known.Password));

        var answer = await site.Probe.Checkpoint.InterruptAsync(
            () => site.LogInAsync(password),
            () => site.EditAsync(user => user.LockoutEnd = DateTimeOffset.UtcNow.AddHours(1)));

        Assert.Equal(Answer.Failed, answer);
        Assert.Equal(Answer.LockedOut, await site.LogInAsync());
    }

    private static Task<Site> StartOnAsync(IUserStore<IdentityUser> store) =>
        Site.StartAsync(identity: identity => identity.Services.AddSingleton(store));

    private sealed class StoreWithAnotherModel() : MemoryUserStore(checksConcurrency: true)
    {
        private readonly DbContextOptions _options = new DbContextOptionsBuilder().UseSqlite().Options;

        public DbContext Context => new(_options);
    }
}
