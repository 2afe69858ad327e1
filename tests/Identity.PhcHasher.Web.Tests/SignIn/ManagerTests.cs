using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Web.Tests.SignIn;

public sealed class ManagerTests
{
    [Fact]
    public async Task With_ReplaceManagers_off_the_stock_managers_rehash_in_their_own_way()
    {
        await using var site = await Site.StartAsync(hasher: o => o.ReplaceManagers = false);

        AssertManagers<UserManager<IdentityUser>, SignInManager<IdentityUser>>(site);
        await AssertStockRehashAsync(site);
        Assert.Empty(site.Logs("OwnManagers"));
    }

    [Fact]
    public async Task An_applications_own_managers_stay_and_one_log_line_says_what_they_miss()
    {
        await using var site = await Site.StartAsync(
            identity: identity => identity.AddUserManager<OwnUsers>().AddSignInManager<OwnSignIn>());

        AssertManagers<OwnUsers, OwnSignIn>(site);
        await AssertStockRehashAsync(site);
        var message = Assert.Single(site.Logs("OwnManagers")).Message;
        Assert.Contains($"{nameof(OwnUsers)} and {nameof(OwnSignIn)}", message);
        Assert.Contains("security stamp", message);
        Assert.Contains("=> this.VerifyAndUpgradePasswordAsync(store, user, password, base.Verify", message);
        Assert.Contains("VerifyAndUpgradeAsync(null, password) where your login finds no user", message);
        Assert.DoesNotContain("after the rest of Identity", message);
    }

    [Theory]
    [InlineData(Known.Name, "stamp")]
    [InlineData("josé x", "stamp")]
    [InlineData("josé x", null)]
    public async Task With_the_one_line_override_an_own_manager_keeps_the_stamp_and_gives_a_valid_cookie(
        string name, string? stamp)
    {
        await using var site = await Site.StartAsync(identity: identity => identity.AddUserManager<OverridingUsers>());
        await site.ImportAsync(Known.Bcrypt, user => (user.UserName, user.SecurityStamp) = (name, stamp));
        var device = site.NewDevice();

        Assert.Equal(Answer.Ok, await device.LogInAsync(name: name));

        var row = await site.RowAsync(name);
        Assert.StartsWith(Known.Argon2idPrefix, row.PasswordHash);
        Assert.Equal(stamp ?? row.SecurityStamp, row.SecurityStamp);
        Assert.True(await device.IsSignedInAsync());
    }

    [Fact]
    public async Task With_the_one_line_override_a_password_change_works()
    {
        await using var site = await Site.StartAsync(identity: identity => identity.AddUserManager<OverridingUsers>());
        await site.ImportAsync(Known.Bcrypt);

        var result = await site.InScopeAsync(async (users, _) => await users.ChangePasswordAsync(
            (await users.FindByNameAsync(Known.Name))!, Known.Password, Known.NewPassword));

        Assert.True(result.Succeeded);
        Assert.Equal((Answer.Failed, Answer.Ok), (await site.LogInAsync(), await site.LogInAsync(Known.NewPassword)));
    }

    [Theory]
    [InlineData(typeof(OwnUsers), 1)]
    [InlineData(typeof(DerivedUsers), 0)]
    public async Task A_manager_from_a_factory_is_judged_and_named_by_its_real_type(Type manager, int warnings)
    {
        await using var site = await Site.StartAsync(identity: identity => identity.Services.AddScoped(
            typeof(UserManager<IdentityUser>), services => ActivatorUtilities.CreateInstance(services, manager)));

        Assert.Equal(warnings, site.Logs("OwnManagers").Count);
        Assert.All(site.Logs("OwnManagers"), log => Assert.Contains($"but {manager.Name} will", log.Message));
    }

    [Fact]
    public async Task An_own_sign_in_manager_runs_on_our_user_manager()
    {
        await using var site = await Site.StartAsync(identity: identity => identity.AddSignInManager<OwnSignIn>());

        AssertManagers<PhcUserManager<IdentityUser>, OwnSignIn>(site);
        await Lifecycle.AssertMigratesAndLocksOutAsync(site);
    }

    [Fact]
    public async Task Managers_derived_from_ours_miss_nothing()
    {
        await using var site = await Site.StartAsync(
            identity: identity => identity.AddUserManager<DerivedUsers>().AddSignInManager<DerivedSignIn>());

        AssertManagers<DerivedUsers, DerivedSignIn>(site);
        await Lifecycle.AssertMigratesAndLocksOutAsync(site);
        Assert.Empty(site.Logs("OwnManagers"));
    }

    private static void AssertManagers<TUsers, TSignIn>(Site site)
    {
        using var scope = site.Services.CreateScope();
        var signIn = scope.ServiceProvider.GetRequiredService<SignInManager<IdentityUser>>();
        Assert.IsType<TSignIn>(signIn);
        Assert.IsType<TUsers>(signIn.UserManager);
    }

    private static async Task AssertStockRehashAsync(Site site)
    {
        var before = await site.ImportAsync(Known.Bcrypt);

        Assert.Equal(Answer.Ok, await site.LogInAsync());

        var after = await site.RowAsync();
        Assert.StartsWith(Known.Argon2idPrefix, after.PasswordHash);
        Assert.NotEqual(before.SecurityStamp, after.SecurityStamp);
        Assert.Equal(Answer.Ok, await site.NewDevice().RegisterAsync(email: "new@example.com"));
        Assert.Equal(Answer.Ok, await site.LogInAsync(name: "new@example.com"));
    }

    private class OwnUsers(IUserStore<IdentityUser> store, IServiceProvider services)
        : UserManager<IdentityUser>(
            store,
            services.GetRequiredService<IOptions<IdentityOptions>>(),
            services.GetRequiredService<IPasswordHasher<IdentityUser>>(),
            services.GetServices<IUserValidator<IdentityUser>>(),
            services.GetServices<IPasswordValidator<IdentityUser>>(),
            new UpperInvariantLookupNormalizer(),
            new(),
            services,
            services.GetRequiredService<ILogger<OwnUsers>>());

    private sealed class OverridingUsers(IUserStore<IdentityUser> store, IServiceProvider services)
        : OwnUsers(store, services)
    {
        protected override Task<PasswordVerificationResult> VerifyPasswordAsync(
            IUserPasswordStore<IdentityUser> store, IdentityUser user, string password) =>
            this.VerifyAndUpgradePasswordAsync(store, user, password);
    }

    private sealed class DerivedUsers(
        IUserStore<IdentityUser> store,
        IOptions<IdentityOptions> options,
        IPasswordHasher<IdentityUser> hasher,
        IEnumerable<IUserValidator<IdentityUser>> userRules,
        IEnumerable<IPasswordValidator<IdentityUser>> passwordRules,
        ILookupNormalizer normalizer,
        IServiceProvider services,
        ILogger<DerivedUsers> logger)
        : PhcUserManager<IdentityUser>(
            store, options, hasher, userRules, passwordRules, normalizer, new(), services, logger);

    private sealed class OwnSignIn(UserManager<IdentityUser> users, IServiceProvider services)
        : SignInManager<IdentityUser>(
            users,
            services.GetRequiredService<IHttpContextAccessor>(),
            services.GetRequiredService<IUserClaimsPrincipalFactory<IdentityUser>>(),
            services.GetRequiredService<IOptions<IdentityOptions>>(),
            services.GetRequiredService<ILogger<OwnSignIn>>(),
            services.GetRequiredService<IAuthenticationSchemeProvider>(),
            new DefaultUserConfirmation<IdentityUser>());

    private sealed class DerivedSignIn(
        UserManager<IdentityUser> users,
        IHttpContextAccessor http,
        IUserClaimsPrincipalFactory<IdentityUser> claims,
        IOptions<IdentityOptions> options,
        ILogger<DerivedSignIn> logger,
        IAuthenticationSchemeProvider schemes,
        IUserConfirmation<IdentityUser> confirmation)
        : PhcSignInManager<IdentityUser>(users, http, claims, options, logger, schemes, confirmation);
}
