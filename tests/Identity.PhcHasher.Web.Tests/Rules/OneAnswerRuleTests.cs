using System.Collections.Concurrent;
using System.Diagnostics;
using Identity.PhcHasher.Web.Tests.Shapes;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Rules;

/// <summary>
/// Rule 3: an answer belongs to one hash, one password and one snapshot of the settings, and ends with its call.
/// </summary>
public sealed class OneAnswerRuleTests
{
    private const string Code = "123456";
    private const string ReadOnly = "PhcPasswordHasher:ReadOnly";

    private static readonly string Key = Convert.ToBase64String(new byte[32]);

    private readonly ConcurrentQueue<string> _sent = [];
    private readonly IConfigurationRoot _configuration = new ConfigurationBuilder().AddInMemoryCollection().Build();

    [Theory]
    [InlineData("derived")]
    [InlineData("override")]
    public async Task The_external_system_gets_the_text_that_the_manager_checks(string manager)
    {
        await using var app = new PlainApp(
            WithOldSystem().WithManager(manager, (_, _, typed, askBase) => askBase(typed[..^Code.Length])));
        await app.ImportAsync(user => user.PasswordHash = "$external$old");

        Assert.Equal("Succeeded", await app.LogInAsync(Known.Password + Code));

        Assert.Equal([Known.Password], _sent);
        Assert.Equal("Succeeded", await app.LogInAsync(Known.Password + "654321"));
    }

    [Fact]
    public async Task The_external_system_gets_nothing_that_the_manager_does_not_check()
    {
        await using var app = new PlainApp(WithOldSystem()
            .WithManager("override", (_, _, _, _) => Task.FromResult(PasswordVerificationResult.Failed)));
        await app.ImportAsync(user => user.PasswordHash = "$external$old");

        Assert.Equal("Failed", await app.LogInAsync());

        Assert.Empty(_sent);
    }

    [Fact]
    public async Task An_external_row_migrates_over_a_base_that_passes_the_typed_text()
    {
        await using var app = new PlainApp(
            WithOldSystem().WithManager("override", (_, _, typed, askBase) => askBase(typed)));
        await app.ImportAsync(user => user.PasswordHash = "$external$old");

        Assert.Equal(("Succeeded", "Succeeded"), (await app.LogInAsync(), await app.LogInAsync()));

        Assert.Equal([Known.Password], _sent);
    }

    [Fact]
    public async Task A_decorator_that_checks_a_pre_hash_gets_a_hash_of_the_typed_text()
    {
        await using var app = new PlainApp(new Shape().WithDecorator((inner, user, hash, typed) =>
            inner.VerifyHashedPassword(user, hash, hash[0] == '$' ? typed : OwnCode.Digest(typed))));
        await app.ImportAsync(user => user.PasswordHash = App.StockHash(OwnCode.Digest(Known.Password)));

        Assert.Equal(("Succeeded", "Succeeded"), (await app.LogInAsync(), await app.LogInAsync()));

        await app.AssertUpgradedAsync();
    }

    [Fact]
    public async Task A_later_wrong_answer_does_not_make_the_typed_text_the_password()
    {
        await using var app = new PlainApp(new Shape().WithManager("override", async (_, _, typed, askBase) =>
        {
            var withoutCode = await askBase(typed[..^Code.Length]);
            await askBase(typed);
            return withoutCode;
        }));
        await app.ImportAsync();

        Assert.Equal("Succeeded", await app.LogInAsync(Known.Password + Code));
        Assert.Equal("Succeeded", await app.LogInAsync(Known.Password + "654321"));
    }

    [Theory]
    [InlineData("ours")]
    [InlineData("override")]
    [InlineData("neither")]
    public async Task ReadOnly_that_is_turned_on_during_a_login_does_not_take_the_pepper_off(string manager)
    {
        var shape = Reloadable().With(options => (options.Pepper.Current, options.Pepper.Keys["k1"]) = ("k1", Key));
        await using var app = new PlainApp(
            manager == "ours" ? shape : shape.WithManager(manager, (_, _, typed, askBase) => askBase(typed)));
        var peppered = app.Services.GetRequiredService<PasswordHashService>()
            .RotatePepper(ProbeFormat.HashOf(Known.Password)).Hash;
        await app.ImportAsync(user => user.PasswordHash = peppered);

        var answer = await app.Probe.Checkpoint.InterruptAsync(() => Task.Run(() => app.LogInAsync()), TurnOnReadOnly);

        Assert.Equal("Succeeded", answer);
        Assert.StartsWith("$pep1-argon2id$", (await app.RowAsync()).PasswordHash);
    }

    [Fact]
    public async Task A_new_password_is_hashed_under_the_settings_that_validated_it()
    {
        await using var app = new PlainApp(Reloadable() with
        {
            Before = identity => identity.Services.AddSingleton<IPasswordValidator<IdentityUser>>(
                new Validator(TurnOnReadOnly)),
        });

        await app.Request().Users.CreateAsync(new() { UserName = Known.Name }, Known.Password);

        await app.AssertUpgradedAsync();
    }

    [Fact]
    public async Task A_task_that_was_started_inside_CreateAsync_later_makes_ordinary_logins()
    {
        var floor = TimeSpan.FromMilliseconds(300);
        var created = new TaskCompletionSource<PlainApp>();
        Task? later = null;
        await using var app = new PlainApp(new()
        {
            Options = options => options.Timing.Cap = options.Timing.Floor = floor,
            Before = identity => identity.Services.AddSingleton<IPasswordValidator<IdentityUser>>(
                new Validator(() => Task.FromResult(later = Task.Run(LogInLaterAsync)))),
        });
        await app.ImportAsync();

        await app.Request().Users.CreateAsync(new() { UserName = "new" }, Known.Password);
        created.SetResult(app);

        await later!;

        async Task LogInLaterAsync()
        {
            var running = await created.Task;
            var hasher = running.Services.GetRequiredService<IPasswordHasher<IdentityUser>>();
            Assert.Equal(
                PasswordVerificationResult.SuccessRehashNeeded,
                hasher.VerifyHashedPassword(new(), Known.Bcrypt, Known.Password));

            var start = Stopwatch.GetTimestamp();
            Assert.Equal("Failed", await running.LogInAsync(Known.WrongPassword));
            Assert.True(Stopwatch.GetElapsedTime(start) > floor * 0.9);

            Assert.Equal("Succeeded", await running.LogInAsync());
            await running.AssertUpgradedAsync();
        }
    }

    [Fact]
    public async Task A_task_that_was_started_inside_a_login_is_not_part_of_it_later()
    {
        var ended = new TaskCompletionSource();
        Task<PasswordVerificationResult>? later = null;
        await using var app = new PlainApp(new Shape().WithManager("override", (users, user, typed, askBase) =>
        {
            later = ended.Task.ContinueWith(
                _ => users.PasswordHasher.VerifyHashedPassword(user, Known.Bcrypt, typed), TaskScheduler.Default);
            return askBase(typed);
        }));
        await app.ImportAsync();

        await app.LogInAsync();
        ended.SetResult();

        Assert.Equal(PasswordVerificationResult.SuccessRehashNeeded, await later!);
    }

    private Shape WithOldSystem() => new Shape().WithExternalSystem(async password =>
    {
        await Task.Yield();
        _sent.Enqueue(password);
        return password == Known.Password;
    });

    private Shape Reloadable() => new() { After = services => services.AddSingleton<IConfiguration>(_configuration) };

    private Task TurnOnReadOnly()
    {
        _configuration[ReadOnly] = "true";
        _configuration.Reload();
        return Task.CompletedTask;
    }

    private sealed class Validator(Func<Task> run) : IPasswordValidator<IdentityUser>
    {
        public async Task<IdentityResult> ValidateAsync(
            UserManager<IdentityUser> manager, IdentityUser user, string? password)
        {
            await run();
            return IdentityResult.Success;
        }
    }
}
