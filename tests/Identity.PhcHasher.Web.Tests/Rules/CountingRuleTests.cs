using Identity.PhcHasher.Web.Tests.Shapes;
using Microsoft.Extensions.DependencyInjection;
using static Microsoft.AspNetCore.Identity.PasswordVerificationResult;

namespace Identity.PhcHasher.Web.Tests.Rules;

/// <summary>Rule 4: a failure counts only if something tested the guess.</summary>
public sealed class CountingRuleTests
{
    private bool _isDown = true;

    private Shape Directory => new Shape().WithEarlierHasher((_, _, typed) => _isDown switch
    {
        true => throw new IOException(),
        false => typed == Known.Password ? Success : Failed,
    });

    [Theory]
    [InlineData("LDAP")]
    [InlineData("")]
    [InlineData("!")]
    [InlineData("$2b$04$looks-damaged-to-us-but-not-to-it")]
    public async Task While_the_earlier_hasher_throws_nobody_is_locked_out(string row)
    {
        await using var app = new PlainApp(Directory);
        await app.ImportAsync(user => user.PasswordHash = row);

        for (var attempt = 0; attempt < 5; attempt++)
        {
            Assert.Equal("Failed", await app.LogInAsync());
        }

        Assert.Equal(5, app.Logs("OperatorFault").Count(line => line.Contains("threw IOException")));
        _isDown = false;
        Assert.Equal("Failed", await app.LogInAsync(Known.WrongPassword));
        Assert.Equal((1, "Succeeded"), ((await app.RowAsync()).AccessFailedCount, await app.LogInAsync()));
    }

    [Fact]
    public async Task A_guess_that_we_tested_counts_although_the_earlier_hasher_throws()
    {
        await using var app = new PlainApp(Directory);
        await app.ImportAsync();

        Assert.Equal("Failed", await app.LogInAsync(Known.WrongPassword));

        Assert.Equal(1, (await app.RowAsync()).AccessFailedCount);
    }

    [Theory]
    [InlineData("decorator")]
    [InlineData("derived")]
    public async Task A_guess_that_the_application_may_test_after_the_earlier_hasher_counts(string tester)
    {
        await using var app = new PlainApp(tester == "decorator"
            ? Directory.WithDecorator((inner, user, hash, typed) =>
                Or(inner.VerifyHashedPassword(user, hash, typed), OwnCode.VerifyDigest(hash, typed)))
            : Directory.WithManager(tester, async (_, user, typed, askBase) =>
                Or(await askBase(typed), OwnCode.VerifyDigest(user.PasswordHash!, typed))));
        await app.ImportAsync(user => user.PasswordHash = OwnCode.Digest(Known.Password));

        Assert.Equal("Failed", await app.LogInAsync(Known.WrongPassword));

        Assert.Equal((1, "Succeeded"), ((await app.RowAsync()).AccessFailedCount, await app.LogInAsync()));

        static PasswordVerificationResult Or(PasswordVerificationResult first, PasswordVerificationResult second) =>
            first == Failed ? second : first;
    }

    [Theory]
    [InlineData(typeof(OurManagerBase), 0)]
    [InlineData(typeof(WithOwnCheck), 1)]
    public async Task A_derived_manager_counts_it_only_if_it_overrides_a_check(Type manager, int count)
    {
        await using var app = new PlainApp(
            Directory with { After = services => services.AddScoped(typeof(UserManager<IdentityUser>), manager) });
        await app.ImportAsync(user => user.PasswordHash = "LDAP");

        Assert.Equal(("Failed", count), (await app.LogInAsync(), (await app.RowAsync()).AccessFailedCount));
    }

    [Fact]
    public async Task Identitys_own_hasher_that_throws_on_a_row_is_no_outage()
    {
        await using var app = new PlainApp(new Shape().With(options => options.ReadOnly = true));
        await app.ImportAsync(user => user.PasswordHash = OwnCode.Digest(Known.Password));

        Assert.Equal(("Failed", 1), (await app.LogInAsync(), (await app.RowAsync()).AccessFailedCount));
    }

    [Theory]
    [InlineData("the outage ends")]
    [InlineData("the manager accepts it")]
    public async Task A_wrong_second_factor_counts_after_a_failure_that_did_not(string then)
    {
        await using var app = new PlainApp(new Shape()
            .WithExternalSystem(_ => _isDown ? throw new IOException() : Task.FromResult(true))
            .WithManager("derived", async (_, _, typed, askBase) =>
                await askBase(typed) is var own && then == "the manager accepts it" ? Success : own));
        await app.ImportAsync(user => user.PasswordHash = "$external$old");
        var request = await app.LoadAsync();
        if (!await request.Users.CheckPasswordAsync(request.User, Known.Password))
        {
            _isDown = false;
            Assert.True(await request.Users.CheckPasswordAsync(request.User, Known.Password));
        }

        await request.Users.AccessFailedAsync(request.User);

        Assert.Equal(1, (await app.RowAsync()).AccessFailedCount);
    }

    [Fact]
    public async Task A_manager_that_calls_VerifyPasswordAsync_itself_forgets_an_untested_guess_at_a_match()
    {
        await using var app = new PlainApp(
            new Shape().WithExternalSystem(_ => _isDown ? throw new IOException() : Task.FromResult(true)));
        await app.ImportAsync(user => user.PasswordHash = "$external$old");
        using var users = new WithOwnLogin(app.Request().Get<IServiceProvider>());
        var user = (await users.FindByIdAsync(App.Id))!;

        Assert.Equal(Failed, await users.VerifyAsync(user));
        _isDown = false;
        Assert.Equal(Success, await users.VerifyAsync(user));
        await users.AccessFailedAsync(user);

        Assert.Equal(1, (await app.RowAsync()).AccessFailedCount);
    }

    [Fact]
    public async Task An_untested_guess_excuses_one_failure_of_its_own_user()
    {
        await using var app = new PlainApp(Directory);
        await app.ImportAsync(user => user.PasswordHash = "LDAP");
        await app.ImportOtherAsync("other", "LDAP");
        var request = await app.LoadAsync();
        var other = (await request.Users.FindByIdAsync("other"))!;

        await request.Users.CheckPasswordAsync(request.User, Known.Password);
        await request.Users.AccessFailedAsync(other);
        await request.LogInAsync();
        await request.Users.AccessFailedAsync(request.User);

        Assert.Equal((1, 1), (other.AccessFailedCount, request.User.AccessFailedCount));
    }

    private sealed class WithOwnLogin(IServiceProvider services) : OurManagerBase(services)
    {
        public Task<PasswordVerificationResult> VerifyAsync(IdentityUser user) =>
            VerifyPasswordAsync((IUserPasswordStore<IdentityUser>)Store, user, Known.Password);
    }

    private sealed class WithOwnCheck(IServiceProvider services) : OurManagerBase(services)
    {
        public override async Task<bool> CheckPasswordAsync(IdentityUser user, string password) =>
            await base.CheckPasswordAsync(user, password) || user.PasswordHash == OwnCode.Digest(password);
    }
}
