using Identity.PhcHasher.Web.Tests.Shapes;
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
    [InlineData("the outage ends")]
    [InlineData("the manager accepts it")]
    public async Task A_wrong_second_factor_counts_after_a_failure_that_did_not(string then)
    {
        await using var app = new PlainApp(Directory.WithManager("derived", async (_, _, typed, askBase) =>
            await askBase(typed) is var own && then == "the manager accepts it" ? Success : own));
        await app.ImportAsync(user => user.PasswordHash = "LDAP");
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
}
