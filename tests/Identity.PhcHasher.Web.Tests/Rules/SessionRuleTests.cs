using Identity.PhcHasher.Web.Tests.Shapes;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Rules;

/// <summary>Rule 1: a login never gives a session that stock Identity would have ended.</summary>
public sealed class SessionRuleTests
{
    public static MatrixTheoryData<string, string> Endings { get; } =
        new(["plain", "null stamp", "rotating"], ["sign out everywhere", "two-factor"]);

    public static MatrixTheoryData<string, bool> NewStamps { get; } = new(["null stamp", "rotating"], [true, false]);

    [Theory, MemberData(nameof(Endings))]
    public async Task What_ends_sessions_after_the_owners_rehash_ends_a_waiting_login_too(string kind, string ending)
    {
        await using var site = await Site.StartAsync(hasher: o => o.Rehash.RotateSecurityStamp = kind == "rotating");
        await site.ImportAsync(
            ProbeFormat.HashOf(Known.Password), user => user.SecurityStamp = kind == "null stamp" ? null : "stamp");
        var thief = site.NewDevice();

        await site.Probe.Checkpoint.InterruptAsync(() => thief.LogInAsync(), async () =>
        {
            Assert.Equal(Answer.Ok, await site.LogInAsync());
            await site.InScopeAsync(async (users, _) =>
            {
                var owner = (await users.FindByNameAsync(Known.Name))!;
                return await (ending == "two-factor"
                    ? users.SetTwoFactorEnabledAsync(owner, true)
                    : users.UpdateSecurityStampAsync(owner));
            });
        });

        Assert.False(await thief.IsSignedInAsync());
    }

    [Theory, MemberData(nameof(NewStamps))]
    public async Task A_late_login_takes_the_stamp_that_another_instance_wrote(string kind, bool isEfCore)
    {
        var store = new MemoryUserStore(checksConcurrency: true);
        Shape shape = new()
        {
            Options = options => options.Rehash.RotateSecurityStamp = kind == "rotating",
            Before = isEfCore ? null : identity => identity.Services.AddSingleton<IUserStore<IdentityUser>>(store),
        };
        await using var app = new PlainApp(shape);
        await using var other = new PlainApp(shape with { Db = db => db.UseSqlite(app.Database.ConnectionString) });
        await app.ImportAsync(user => user.SecurityStamp = kind == "null stamp" ? null : "stamp");
        var late = await app.LoadAsync();
        await other.LogInAsync();

        Assert.Equal("Succeeded", await late.LogInAsync());

        Assert.Matches("^[A-Z2-7]{32}$", late.User.SecurityStamp);
        Assert.Equal((await app.RowAsync()).SecurityStamp, late.User.SecurityStamp);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_first_stamp_from_the_applications_own_check_costs_neither_session_nor_rehash(bool savesIt)
    {
        await using var app = new PlainApp(new Shape().WithManager("override", async (users, user, typed, askBase) =>
        {
            user.SecurityStamp = "the application's";
            await (savesIt ? users.UpdateAsync(user) : Task.CompletedTask);
            return await askBase(typed);
        }));
        await app.ImportAsync(user => user.SecurityStamp = null);
        var request = await app.LoadAsync();

        Assert.Equal("Succeeded", await request.LogInAsync());

        Assert.Equal((await app.RowAsync()).SecurityStamp, request.User.SecurityStamp);
        await app.AssertUpgradedAsync();
    }

    [Fact]
    public async Task On_a_hand_written_store_a_rotating_rehash_does_not_replace_a_newer_stamp()
    {
        await using var app = new PlainApp(new()
        {
            Options = options => options.Rehash.RotateSecurityStamp = true,
            Before = identity => identity.Services.AddSingleton<IUserStore<IdentityUser>>(new VersionlessStore()),
        });
        await app.ImportAsync();
        var late = await app.LoadAsync();
        await app.UpdateAsync(user => user.SecurityStamp = "signed out everywhere");

        await late.LogInAsync();

        Assert.Equal("stamp", late.User.SecurityStamp);
        Assert.Equal("signed out everywhere", (await app.RowAsync()).SecurityStamp);
    }

    /// <summary>Has neither a concurrency check nor a concurrency stamp.</summary>
    private sealed class VersionlessStore() : MemoryUserStore(checksConcurrency: false), IUserStore<IdentityUser>
    {
        public new async Task<IdentityUser?> FindByIdAsync(string id, CancellationToken _)
        {
            var user = await base.FindByIdAsync(id, _);
            user?.ConcurrencyStamp = null;
            return user;
        }
    }
}
