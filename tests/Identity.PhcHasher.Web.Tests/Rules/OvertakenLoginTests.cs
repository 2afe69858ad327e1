using Identity.PhcHasher.Web.Tests.Shapes;
using static Microsoft.AspNetCore.Identity.PasswordVerificationResult;

namespace Identity.PhcHasher.Web.Tests.Rules;

/// <summary>A row that changes under a login in which the application's own code has a say.</summary>
public sealed class OvertakenLoginTests
{
    [Theory]
    [InlineData("is reset", "Failed")]
    [InlineData("is removed", "Failed")]
    [InlineData("makes the decorator throw", "Succeeded")]
    public async Task A_login_that_a_decorator_accepted_is_denied_only_for_a_new_password(string hash, string answer)
    {
        await using var app = new PlainApp(new Shape().WithDecorator((_, _, stored, typed) =>
            stored.Length > 0 ? OwnCode.VerifyDigest(stored, typed) : throw new FormatException()));
        await app.ImportAsync(user => user.PasswordHash = OwnCode.Digest(Known.Password));
        var late = await app.LoadAsync();
        await app.SaveAsync(user => user.PasswordHash = hash switch
        {
            "is reset" => OwnCode.Digest(Known.NewPassword),
            "is removed" => null,
            _ => "",
        });

        Assert.Equal(answer, await late.LogInAsync());
    }

    [Fact]
    public async Task A_guess_that_a_lockout_overtook_is_not_counted_against_the_next_round()
    {
        await using var app = new PlainApp(new());
        await app.ImportAsync();
        var late = await app.LoadAsync();
        await app.UpdateAsync(user => user.LockoutEnd = DateTimeOffset.MaxValue);

        await late.LogInAsync(Known.WrongPassword);

        Assert.Equal(0, (await app.RowAsync()).AccessFailedCount);
    }

    [Fact]
    public async Task A_managers_refusal_of_the_right_password_counts_after_a_rehash_and_a_race()
    {
        await using var app = new PlainApp(Refusing(new()));
        await app.ImportAsync();
        var request = await app.LoadAsync();
        await request.Users.CheckPasswordAsync(request.User, Known.Password);
        await app.UpdateAsync(user => user.PhoneNumber = "555");

        await request.Users.AccessFailedAsync(request.User);

        Assert.Equal(1, (await app.RowAsync()).AccessFailedCount);
    }

    [Fact]
    public async Task A_managers_refusal_of_the_right_password_counts_after_an_untested_guess()
    {
        var isDown = true;
        await using var app = new PlainApp(
            Refusing(new()).WithEarlierHasher((_, _, _) => isDown ? throw new IOException() : Success));
        await app.ImportAsync(user => user.PasswordHash = "LDAP");
        var request = await app.LoadAsync();
        await request.Users.CheckPasswordAsync(request.User, Known.Password);
        isDown = false;

        await request.LogInAsync();

        Assert.Equal(1, (await app.RowAsync()).AccessFailedCount);
    }

    // As one that finds a wrong one-time code after its base has accepted the password.
    private static Shape Refusing(Shape shape) => shape.WithManager("derived", async (_, _, typed, askBase) =>
    {
        await askBase(typed);
        return Failed;
    });
}
