using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Web.Tests.Sample;

public sealed class ChangePasswordTests
{
    [Theory, ClassData(typeof(Databases))]
    public async Task Wrong_current_passwords_lock_the_account_and_then_no_guess_is_tested(string provider)
    {
        using var database = new TestDatabase(provider);
        await using var site = new SampleSite(database);
        var visitor = site.NewVisitor();
        await visitor.SignInAsync("php");
        var hash = (await site.RowsAsync())["php"].PasswordHash;

        for (var failures = 1; failures < new LockoutOptions().MaxFailedAccessAttempts; failures++)
        {
            Assert.Equal("Incorrect password.", await GuessAsync(Known.WrongPassword));
            Assert.Equal(failures, (await site.RowsAsync())["php"].AccessFailedCount);
        }

        var lockedOut = await GuessAsync(Known.WrongPassword);
        Assert.StartsWith("Too many wrong passwords", lockedOut);
        Assert.Equal(lockedOut, await GuessAsync(Known.Password));
        Assert.Equal(lockedOut, await Visitor.ErrorsAsync(await site.NewVisitor().SignInAsync("php")));
        Assert.Equal(hash, (await site.RowsAsync())["php"].PasswordHash);

        async Task<string> GuessAsync(string password) =>
            await Visitor.ErrorsAsync(await visitor.ChangePasswordAsync(password, Known.NewPassword));
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task The_right_password_clears_the_failures_even_if_its_hash_is_old(string provider)
    {
        using var database = new TestDatabase(provider);
        await using var site = new SampleSite(database);
        var visitor = site.NewVisitor();
        await visitor.SignInAsync("php");
        await visitor.SubmitAsync("/?handler=Reset");
        await visitor.ChangePasswordAsync(Known.WrongPassword, Known.NewPassword);

        await visitor.ChangePasswordAsync(Known.Password, Known.NewPassword);

        var row = (await site.RowsAsync())["php"];
        Assert.Equal(0, row.AccessFailedCount);
        Assert.True(new PasswordHashService().Verify(row.PasswordHash, Known.NewPassword).IsMatch);
        Assert.True(await visitor.IsSignedInAsync());
    }

    [Fact]
    public async Task A_change_that_loses_to_another_request_says_so_in_plain_words()
    {
        using var database = new TestDatabase("sqlite");
        await using var site = new SampleSite(database);
        var visitor = site.NewVisitor();
        await visitor.SignInAsync("php");

        var response = await site.Posts.BeforeHandler.InterruptAsync(
            () => visitor.ChangePasswordAsync(Known.Password, Known.NewPassword),
            () => site.NewVisitor().SignInAsync("php", Known.WrongPassword));

        Assert.EndsWith("Try again.", await Visitor.ErrorsAsync(response));
        Assert.True(await visitor.IsSignedInAsync());
    }
}
