using Identity.PhcHasher.Web.Tests.Rules;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>Where nothing tracks edits, a login tells the application's changes from those of other requests.</summary>
public sealed class HandWrittenStoreTests : IDisposable
{
    private const string InvalidName = "not valid!";

    private readonly ScriptedStore _store = new();

    public void Dispose() => _store.Dispose();

    [Fact]
    public async Task A_first_stamp_is_no_rehash_and_leaves_the_user_fit_to_be_saved()
    {
        await using var app = new PlainApp(_store.Shape.With(options => options.Rehash.Enabled = false));
        await app.ImportAsync(user => user.SecurityStamp = null);
        var request = await app.LoadAsync();

        await request.LogInAsync();

        Assert.Empty(app.Logs("RehashSaved"));
        Assert.True((await request.Users.UpdateAsync(request.User)).Succeeded);
    }

    [Fact]
    public async Task Without_a_concurrency_check_a_first_stamp_does_not_undo_an_edit()
    {
        await using var app = new PlainApp(new ScriptedStore(checksConcurrency: false).Shape);
        await app.ImportAsync(user => user.SecurityStamp = null);
        var late = await app.LoadAsync();
        await app.UpdateAsync(user => user.PhoneNumber = "555");

        await late.LogInAsync();

        Assert.True(await app.RowAsync() is { SecurityStamp: not null, PhoneNumber: "555" });
    }

    [Fact]
    public async Task Without_a_concurrency_check_a_count_does_not_undo_a_sign_out_everywhere()
    {
        await using var app = new PlainApp(new ScriptedStore(checksConcurrency: false).Shape);

        await LogInAroundAsync(app, Known.WrongPassword, () => app.UpdateAsync(user => user.SecurityStamp = "new"));

        Assert.True(await app.RowAsync() is { SecurityStamp: "new", AccessFailedCount: 1 });
    }

    [Fact]
    public async Task A_lockout_end_denies_nothing_where_lockout_is_off()
    {
        await using var app = new PlainApp(_store.Shape);

        Assert.Equal("Succeeded", await LogInAroundAsync(app, Known.Password, () => _store.EditAsync(
            user => (user.LockoutEnabled, user.LockoutEnd) = (false, DateTimeOffset.MaxValue))));
    }

    [Fact]
    public async Task A_user_who_is_deleted_during_the_login_is_denied()
    {
        await using var app = new PlainApp(_store.Shape);

        var answer = await LogInAroundAsync(app, Known.Password, () => Task.FromResult(_store.OnFind = () => null));

        Assert.Equal("Failed", answer);
    }

    [Fact]
    public async Task A_lifted_lockout_that_a_cache_still_shows_denies_nothing()
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync();
        var cached = await app.RowAsync();
        (cached.LockoutEnd, _store.OnFind) = (DateTimeOffset.MaxValue, () => cached);

        Assert.Equal("Succeeded", await app.LogInAsync());
    }

    [Fact]
    public async Task A_store_that_does_not_support_finding_by_id_migrates_an_imported_name()
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync(user => (user.UserName, user.NormalizedUserName) = ("josé x", "JOSÉ X"));
        _store.OnFind = () => throw new NotSupportedException();

        Assert.Equal("Succeeded", await app.LogInAsAsync("josé x"));

        Assert.StartsWith(Known.Argon2idPrefix, (await app.Request().Users.FindByNameAsync("josé x"))!.PasswordHash);
    }

    [Fact]
    public async Task An_imported_name_can_be_locked_out()
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync(user => user.UserName = InvalidName);
        var request = await app.LoadAsync();

        Assert.True((await request.Users.SetLockoutEndDateAsync(request.User, DateTimeOffset.MaxValue)).Succeeded);
    }

    [Fact]
    public async Task A_count_that_is_retried_does_not_validate_another_requests_rename()
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync();
        var late = await app.LoadAsync();
        await _store.EditAsync(user => user.UserName = InvalidName);

        Assert.True((await late.Users.AccessFailedAsync(late.User)).Succeeded);

        Assert.True(await app.RowAsync() is { UserName: InvalidName, AccessFailedCount: 1 });
    }

    [Fact]
    public async Task A_count_is_retried_in_a_store_that_cannot_set_a_hash()
    {
        await using var app = new PlainApp(
            new() { Before = identity => identity.Services.AddSingleton<IUserStore<IdentityUser>>(new FixedHash()) });
        await app.ImportAsync();
        var late = await app.LoadAsync();
        await app.LogInAsync(Known.WrongPassword);

        await late.LogInAsync(Known.WrongPassword);

        Assert.Equal(2, (await app.RowAsync()).AccessFailedCount);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_edit_between_the_check_and_the_count_is_saved_as_in_stock_Identity(bool isSavedAtOnce)
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync();
        var request = await app.LoadAsync();

        await request.Users.CheckPasswordAsync(request.User, Known.WrongPassword);
        request.User.SecurityStamp = "edited";
        await (isSavedAtOnce ? request.Users.UpdateAsync(request.User) : Task.CompletedTask);
        await request.Users.AccessFailedAsync(request.User);

        Assert.Equal(("edited", 1), ((await app.RowAsync()).SecurityStamp, request.User.AccessFailedCount));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_edited_email_is_normalized_when_a_count_saves_it(bool findsTheSameObject)
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync();
        var request = await app.LoadAsync();
        _store.OnFind = findsTheSameObject ? () => request.User : null;
        request.User.Email = "new@example.com";

        await request.LogInAsync(Known.WrongPassword);

        Assert.Equal("NEW@EXAMPLE.COM", (await app.RowAsync()).NormalizedEmail);
    }

    [Fact]
    public async Task A_lockout_validates_a_rename_that_the_application_has_normalized_itself()
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync();
        var request = await app.LoadAsync();
        _store.OnFind = () => request.User;
        (request.User.UserName, request.User.NormalizedUserName) = (InvalidName, InvalidName.ToUpperInvariant());

        Assert.False((await request.Users.SetLockoutEndDateAsync(request.User, DateTimeOffset.MaxValue)).Succeeded);
    }

    [Fact]
    public async Task A_first_stamp_does_not_save_an_invalid_rename_of_an_object_that_requests_share()
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync(
            user => (user.PasswordHash, user.SecurityStamp) = (ProbeFormat.HashOf(Known.Password), null));
        var request = await app.LoadAsync();
        (request.User.UserName, _store.OnFind) = (InvalidName, () => request.User);

        await app.Probe.Checkpoint.InterruptAsync(
            () => request.LogInAsync(), () => Task.FromResult(request.User.AccessFailedCount++));

        Assert.Equal(Known.Name, (await app.RowAsync()).UserName);
    }

    [Fact]
    public async Task Another_user_who_is_saved_during_a_count_is_validated()
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync();
        var request = await app.LoadAsync();
        IdentityResult? other = null;
        _store.OnSave = async user =>
        {
            _store.OnSave = null;
            other = await request.Users.UpdateAsync(new(InvalidName));
            return await _store.WriteAsync(user);
        };

        await request.LogInAsync(Known.WrongPassword);

        Assert.Equal("InvalidUserName", Assert.Single(other!.Errors).Code);
    }

    private static async Task<string> LogInAroundAsync(PlainApp app, string password, Func<Task> meanwhile)
    {
        await app.ImportAsync(user => user.PasswordHash = ProbeFormat.HashOf(Known.Password));
        return await app.Probe.Checkpoint.InterruptAsync(() => app.LogInAsync(password), meanwhile);
    }

    private sealed class FixedHash() : MemoryUserStore(checksConcurrency: true), IUserPasswordStore<IdentityUser>
    {
        public new Task SetPasswordHashAsync(IdentityUser user, string? value, CancellationToken _) =>
            throw new NotSupportedException();
    }
}
