using Identity.PhcHasher.Web.Tests.Rules;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using static Microsoft.AspNetCore.Identity.PasswordVerificationResult;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>What is left of a login's save that was refused, cut, rolled back or overtaken.</summary>
public sealed class FailedSaveTests : IDisposable
{
    private const int Endless = 100;
    private const int Column = 90;

    private readonly ScriptedStore _store = new();

    public static MatrixTheoryData<bool, bool> EditsAndRequests { get; } = new([true, false], [true, false]);

    public void Dispose() => _store.Dispose();

    [Theory, MemberData(nameof(EditsAndRequests))]
    public async Task A_refused_hash_stays_on_the_user_only_with_edits_that_may_need_it(bool isEdited, bool isRequested)
    {
        await using var app = new PlainApp(isRequested ? Requesting(_store.Shape) : _store.Shape);
        await app.ImportAsync(user => user.SecurityStamp = null);
        var request = await app.LoadAsync();
        request.User.Email = isEdited ? Known.Name : null;
        _store.OnSave = RefuseNewHashAsync;
        var keepsIt = isEdited && isRequested;

        Assert.Equal("Succeeded", await request.LogInAsync());

        Assert.Equal(keepsIt, request.User.PasswordHash![0] == '$');
        Assert.NotNull((keepsIt ? request.User : await app.RowAsync()).SecurityStamp);
    }

    [Fact]
    public async Task A_refused_hash_does_not_rotate_the_stamp()
    {
        await using var app = new PlainApp(_store.Shape.With(options => options.Rehash.RotateSecurityStamp = true));
        await app.ImportAsync();
        var request = await app.LoadAsync();
        _store.OnSave = RefuseNewHashAsync;

        Assert.Equal("Succeeded", await request.LogInAsync());

        Assert.Equal(("stamp", "stamp"), (request.User.SecurityStamp, (await app.RowAsync()).SecurityStamp));
    }

    [Fact]
    public async Task After_a_refused_hash_a_first_stamp_that_loses_a_race_is_saved_again()
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync(user => user.SecurityStamp = null);
        _store.OnSave = async user =>
        {
            await (_store.Saves == 1 ? _store.EditAsync(row => row.PhoneNumber = "555") : Task.CompletedTask);
            return await RefuseNewHashAsync(user);
        };

        Assert.Equal("Succeeded", await app.LogInAsync());

        Assert.True(await app.RowAsync() is { SecurityStamp: not null, PhoneNumber: "555" });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_cut_hash_is_put_back_and_only_a_race_leaves_the_user_out_of_date(bool isOvertaken)
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync(user => user.PasswordHash = Known.Bcrypt);
        var request = await app.LoadAsync();
        _store.OnSave = async user =>
        {
            var result = await CutAsync(user);
            var isRace = isOvertaken && _store.Saves == 1;
            return isRace ? await _store.EditAsync(row => row.PhoneNumber = "555") : result;
        };

        Assert.Equal("Succeeded", await request.LogInAsync());

        var row = await app.RowAsync();
        Assert.Equal((Known.Bcrypt, isOvertaken ? "555" : null), (row.PasswordHash, row.PhoneNumber));
        Assert.Equal(!isOvertaken, (await request.Users.UpdateAsync(request.User)).Succeeded);
    }

    [Fact]
    public async Task A_shorter_hash_that_follows_the_rehash_is_not_taken_for_a_cut_one()
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync();
        var reset = App.StockHash(Known.NewPassword);
        _store.OnSave = async user =>
        {
            _store.OnSave = null;
            await _store.WriteAsync(user);
            return await _store.EditAsync(row => row.PasswordHash = reset);
        };

        await app.LogInAsync();

        Assert.Equal(reset, (await app.RowAsync()).PasswordHash);
    }

    [Theory]
    [InlineData(Known.Password, false)]
    [InlineData(Known.Password, true)]
    [InlineData(Known.WrongPassword, false)]
    public async Task A_login_whose_saves_all_lose_a_race_gives_up(string password, bool isCutFirst)
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync();
        _store.OnSave = user => _store.Saves switch
        {
            1 when isCutFirst => CutAsync(user),
            < Endless => Task.FromResult(ScriptedStore.Conflict),
            _ => _store.WriteAsync(user),
        };

        Assert.Equal(password == Known.Password ? "Succeeded" : "Failed", await app.LogInAsync(password));

        Assert.InRange(_store.Saves, 2, Endless - 1);
    }

    [Theory]
    [InlineData(Known.Password, "the same object", 1)]
    [InlineData(Known.WrongPassword, "the same object", 1)]
    [InlineData(Known.WrongPassword, "a cached copy", 2)]
    [InlineData(Known.Password, "nothing", 1)]
    public async Task No_object_is_saved_again_after_its_conflict(string password, string found, int saves)
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync();
        var (late, cached) = (await app.LoadAsync(), await app.RowAsync());
        await _store.EditAsync(row => row.PhoneNumber = "555");
        _store.OnFind = () => found switch { "the same object" => late.User, "a cached copy" => cached, _ => null };

        await late.LogInAsync(password);

        Assert.Equal(saves, _store.Saves);
    }

    [Fact]
    public async Task A_count_that_is_retried_checks_a_newer_hash_once()
    {
        await using var app = new PlainApp(_store.Shape);
        await app.ImportAsync();
        var late = await app.LoadAsync();
        await _store.EditAsync(row => row.PasswordHash = ProbeFormat.HashOf(Known.NewPassword));
        _store.OnSave = user => _store.Saves < 4 ? Task.FromResult(ScriptedStore.Conflict) : _store.WriteAsync(user);

        await late.LogInAsync(Known.WrongPassword);

        Assert.Equal((1, 1), ((await app.RowAsync()).AccessFailedCount, app.Probe.Runs.Count));
    }

    [Fact]
    public async Task After_a_transaction_that_was_rolled_back_the_next_login_upgrades()
    {
        await using var app = new PlainApp(new());
        await app.ImportAsync();
        var first = await app.LoadAsync();
        await using (await first.Db.Database.BeginTransactionAsync())
        {
            await first.LogInAsync();
        }

        await app.LogInAsync();

        await app.AssertUpgradedAsync();
    }

    [Theory]
    [InlineData("a stamp")]
    [InlineData("a requested hash")]
    public async Task What_a_login_needs_is_not_left_to_a_unit_of_work_that_may_never_commit(string needed)
    {
        var shape = new Shape { Before = identity => identity.AddUserStore<DeferringStore>() };
        await using var app = new PlainApp(needed == "a stamp" ? shape : Requesting(shape));
        await app.ImportAsync(user => user.SecurityStamp = needed == "a stamp" ? null : "stamp");
        await app.LogInAsync();
        var second = await app.LoadAsync();

        await second.LogInAsync();
        await second.Db.SaveChangesAsync();

        await app.AssertUpgradedAsync();
    }

    private static Shape Requesting(Shape shape) => shape.WithDecorator((_, _, _, _) => SuccessRehashNeeded);

    private Task<IdentityResult> RefuseNewHashAsync(IdentityUser user) =>
        user.PasswordHash![0] == '$' ? Task.FromResult(ScriptedStore.Refusal) : _store.WriteAsync(user);

    private Task<IdentityResult> CutAsync(IdentityUser user)
    {
        user.PasswordHash = string.Concat(user.PasswordHash!.Take(Column));
        return _store.WriteAsync(user);
    }

    private sealed class DeferringStore : UserOnlyStore<IdentityUser, PlainDb>
    {
        public DeferringStore(PlainDb db)
            : base(db) => AutoSaveChanges = false;
    }
}
