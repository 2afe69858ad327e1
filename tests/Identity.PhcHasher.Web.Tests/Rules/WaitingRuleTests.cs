using Identity.PhcHasher.Web.Tests.Shapes;
using Microsoft.Extensions.DependencyInjection;
using static Microsoft.AspNetCore.Identity.PasswordVerificationResult;

namespace Identity.PhcHasher.Web.Tests.Rules;

/// <summary>Rule 5: waiting for other people's code takes nothing from a local login.</summary>
public sealed class WaitingRuleTests
{
    private const string Local = "local";

    private static readonly Shape OnePlace = new()
    {
        Options = options =>
        {
            (options.Queue.Concurrency, options.Queue.MaxLength) = (1, 3);
            options.Queue.MaxWait = Known.Patience / 4;
            (options.External.Concurrency, options.External.Timeout) = (1, Known.Patience);
        },
    };

    private readonly Checkpoint _directory = new();

    private Shape SlowDirectory => OnePlace.WithEarlierHasher((_, hash, typed) =>
    {
        if (hash != "LDAP")
        {
            return Failed;
        }

        _directory.PassAsync().Wait();
        return typed == Known.Password ? Success : Failed;
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Calls_to_the_earlier_hasher_hold_no_place_in_the_queue(bool isReadOnly)
    {
        await using var app = new PlainApp(SlowDirectory.With(options => options.ReadOnly = isReadOnly));
        await app.ImportAsync(user => user.PasswordHash = "LDAP");
        await app.ImportOtherAsync(Local, Known.Bcrypt);

        var answer = await _directory.InterruptAsync(() => app.LogInAsync(), async () =>
        {
            Assert.Equal("Failed", await app.LogInAsAsync(Local, Known.WrongPassword));
            Assert.Equal("Succeeded", await app.LogInAsAsync(Local));
        });

        Assert.Equal("Succeeded", answer);
    }

    [Fact]
    public async Task An_earlier_hasher_that_hangs_gets_a_limited_number_of_threads()
    {
        await using var app = new PlainApp(SlowDirectory);
        await app.ImportAsync(user => user.PasswordHash = "LDAP");
        await app.ImportOtherAsync(Local, Known.Bcrypt);
        var hold = _directory.HoldNext(callers: 4);
        var hanging = Enumerable.Range(0, 4).Select(_ => app.LogInAsync()).ToList();
        await hold.AllArrived;

        Assert.Equal(("Failed", 0), (await app.LogInAsync(), (await app.RowAsync()).AccessFailedCount));
        Assert.Equal("Succeeded", await app.LogInAsAsync(Local));

        hold.Release();
        Assert.All(await Task.WhenAll(hanging), answer => Assert.Equal("Succeeded", answer));
        Assert.Equal("Succeeded", await app.LogInAsync());
    }

    [Theory]
    [InlineData("ours")]
    [InlineData("its own")]
    public async Task An_earlier_hasher_may_check_another_user(string format)
    {
        PlainApp? app = null;
        app = new(OnePlace.WithEarlierHasher((_, hash, typed) => hash == "alias"
            ? CheckAsync(Local, typed).Result
            : OwnCode.VerifyDigest(hash, typed)));
        await using var disposed = app;
        await app.ImportAsync(user => user.PasswordHash = "alias");
        await app.ImportOtherAsync(Local, format == "ours" ? Known.Bcrypt : OwnCode.Digest(Known.Password));

        Assert.Equal(("Failed", "Succeeded"), (await app.LogInAsync(Known.WrongPassword), await app.LogInAsync()));

        async Task<PasswordVerificationResult> CheckAsync(string name, string typed)
        {
            var users = app!.Request().Users;
            return await users.CheckPasswordAsync((await users.FindByNameAsync(name))!, typed) ? Success : Failed;
        }
    }

    [Fact]
    public async Task An_earlier_hasher_that_checks_the_same_row_again_is_asked_once()
    {
        PlainApp? app = null;
        var calls = 0;
        app = new(OnePlace.WithEarlierHasher((user, _, typed) =>
            ++calls < 3 && app!.Request().Users.CheckPasswordAsync(user, typed).Result ? Success : Failed));
        await using var disposed = app;
        await app.ImportAsync();

        Assert.Equal(("Failed", 1), (await app.LogInAsync(Known.WrongPassword), calls));
    }

    [Fact]
    public async Task An_earlier_hasher_that_calls_ours_for_another_string_is_asked_once()
    {
        PlainApp? app = null;
        var calls = 0;
        app = new(OnePlace.WithEarlierHasher((user, hash, typed) => ++calls > 2
            ? Failed
            : app!.Services.GetRequiredService<IPasswordHasher<IdentityUser>>()
                .VerifyHashedPassword(user, hash[1..], typed)));
        await using var disposed = app;
        await app.ImportAsync(user => user.PasswordHash = "#" + Known.Bcrypt);

        Assert.Equal(("Failed", 1), (await app.LogInAsync(Known.WrongPassword), calls));
    }

    [Fact]
    public async Task Users_of_an_external_system_that_hangs_fill_only_its_own_queue()
    {
        var answered = new TaskCompletionSource<bool>();
        await using var app = new PlainApp(OnePlace.WithExternalSystem(_ => answered.Task));
        await app.ImportAsync(user => user.PasswordHash = "$external$old");
        await app.ImportOtherAsync(Local, Known.Bcrypt);
        using var metrics = new Measurements(app.Services);
        var hanging = Enumerable.Range(0, 4).Select(_ => app.LogInAsync()).ToList();
        await Eventually.TrueAsync(() => metrics.QueueDepth == 3);

        await Assert.ThrowsAsync<PasswordHasherBusyException>(() => app.LogInAsync());
        Assert.Equal("Succeeded", await app.LogInAsAsync(Local));
        Assert.False(await app.Request().Users.CheckPasswordAsync(null!, Known.Password));

        answered.SetResult(true);
        await Task.WhenAll(hanging);
    }

    [Theory]
    [InlineData(Success, false)]
    [InlineData(SuccessRehashNeeded, true)]
    public async Task A_full_queue_after_its_match_drops_only_a_rehash_that_it_did_not_ask_for(
        PasswordVerificationResult answer, bool isUpgraded)
    {
        await using var app = new PlainApp(OnePlace.With(options => options.Queue.MaxLength = 0)
            .WithEarlierHasher((_, hash, typed) =>
            {
                _directory.PassAsync().Wait();
                return OwnCode.VerifyDigest(hash, typed) == Success ? answer : Failed;
            }));
        await app.ImportAsync(user => user.PasswordHash = OwnCode.Digest(Known.Password));
        using var metrics = new Measurements(app.Services);
        var (asked, hashing) = (_directory.HoldNext(), app.Probe.Checkpoint.HoldNext());

        var login = app.LogInAsync();
        await asked.AllArrived;
        var other = app.Services.GetRequiredService<PasswordHashService>().VerifyAsync(ProbeFormat.HashOf("x"), "x");
        await hashing.AllArrived;
        asked.Release();
        await Eventually.TrueAsync(() => login.IsCompleted || metrics.QueueDepth == 1);
        hashing.Release();

        Assert.Equal(("Succeeded", true), (await login, (await other).IsMatch));
        Assert.Equal(isUpgraded, (await app.RowAsync()).PasswordHash![0] == '$');
    }
}
