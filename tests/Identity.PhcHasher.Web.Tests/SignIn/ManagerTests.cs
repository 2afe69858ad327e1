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

    private sealed class OwnUsers(IUserStore<IdentityUser> store, IServiceProvider services)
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
