using Identity.PhcHasher.Web.Tests.Rules;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>Checks that lack a user, a hash, a policy, a login, or our registration.</summary>
public sealed class MissingPartTests
{
    [Theory]
    [InlineData(null, false)]
    [InlineData("", false)]
    [InlineData("removed", true)]
    public async Task A_selector_that_names_no_known_policy_gets_the_default(string? name, bool isLogged)
    {
        await using var app = new PlainApp(Selecting(_ => name));
        await app.ImportAsync();

        await app.LogInAsync();

        await app.AssertUpgradedAsync();
        Assert.Equal(isLogged, app.Logs("UnknownPolicy").Count > 0);
    }

    [Fact]
    public async Task The_selector_is_not_asked_about_an_unknown_user()
    {
        await using var app = new PlainApp(Selecting(user => user.UserName));

        Assert.False(await app.Request().Users.CheckPasswordAsync(null!, Known.Password));
    }

    [Fact]
    public async Task A_user_without_a_hash_costs_a_hash_behind_a_decorator_too()
    {
        await using var app = new PlainApp(new Shape()
            .With(options => options.Algorithm = ProbeFormat.Algorithm)
            .WithDecorator((inner, user, hash, typed) => inner.VerifyHashedPassword(user, hash, typed)));
        await app.ImportAsync(user => user.PasswordHash = null);

        Assert.Equal(("Failed", 1), (await app.LogInAsync(), app.Probe.Runs.Count));
    }

    [Fact]
    public async Task A_change_of_password_sends_nothing_to_the_external_system_for_a_user_who_is_locked_out()
    {
        var calls = 0;
        await using var app = new PlainApp(new Shape().WithExternalSystem(_ => Task.FromResult(++calls > 0)));
        await app.ImportAsync(
            user => (user.PasswordHash, user.LockoutEnd) = ("$external$old", DateTimeOffset.MaxValue));
        var request = await app.LoadAsync();

        var result = await request.Users.ChangePasswordAsync(request.User, Known.Password, Known.NewPassword);

        Assert.Equal((false, 0), (result.Succeeded, calls));
    }

    [Fact]
    public async Task A_manager_that_derives_from_ours_works_without_our_registration()
    {
        await using var app = new PlainApp(
            new Shape().WithManager("derived", (_, _, typed, askBase) => askBase(typed)), hasPackage: false);

        await app.Request().Users.CreateAsync(new(Known.Name), Known.Password);

        Assert.Equal(("Failed", "Succeeded"), (await app.LogInAsync(Known.WrongPassword), await app.LogInAsync()));
    }

    private static Shape Selecting(Func<IdentityUser, string?> select) =>
        new() { After = services => services.AddPhcPasswordHasher().SelectPolicy(select) };
}
