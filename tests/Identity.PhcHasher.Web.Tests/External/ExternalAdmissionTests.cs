using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace Identity.PhcHasher.Web.Tests.External;

/// <summary>A check by another system waits in a queue, as a hash does.</summary>
public sealed class ExternalAdmissionTests
{
    private const int AtOnce = 2;

    private readonly OldSystem _old = new();

    [Fact]
    public async Task A_flood_from_one_client_does_not_keep_another_out()
    {
        await using var app = await StartAsync(user => user.LockoutEnabled = false);
        using var answers = new SemaphoreSlim(0);
        _old.Answer = answers.WaitAsync;
        var flood = await SendAsync(app, "192.0.2.1", Known.WrongPassword, 40);
        var other = await SendAsync(app, "192.0.2.2", Known.Password, 1);

        // The flood has one more turn, and then the other client has its own.
        for (var answered = 1; answered <= 2; answered++)
        {
            answers.Release();
            await Eventually.TrueAsync(() => _old.Asked.Count == AtOnce + answered);
        }

        Assert.Contains(Known.Password, _old.Asked);
        answers.Release(40);
        Assert.Equal("Succeeded", await other[0]);
        await Task.WhenAll(flood);
    }

    [Fact]
    public async Task No_more_guesses_are_sent_than_the_lockout_allows_and_those_under_way()
    {
        await using var app = await StartAsync();
        List<Task<string>> guesses = [];

        // The queue is busy, and so is the database when the first guesses are counted.
        await app.Saves.InterruptAsync(
            () => app.Probe.Checkpoint.InterruptAsync(
                () => app.Services.GetRequiredService<PasswordHashService>()
                    .VerifyAsync(ProbeFormat.HashOf("other"), "takes the place"),
                async () => guesses = await SendAsync(app, "192.0.2.1", Known.WrongPassword, 40)),
            () => Task.Delay(200));
        await Task.WhenAll(guesses);

        Assert.InRange(_old.Asked.Count, 5, 5 + AtOnce - 1);
        Assert.Equal("LockedOut", await app.LogInAsync(), ignoreCase: true);
    }

    [Fact]
    public async Task A_login_that_checks_twice_does_not_wait_for_itself()
    {
        await using var app = await StartAsync(more: s => s.AddScoped<SignInManager<IdentityUser>, CheckingTwice>());
        var answered = new TaskCompletionSource();
        _old.Answer = () => answered.Task;
        ComeFrom(app, "192.0.2.1");
        var logins = Enumerable.Range(0, AtOnce).Select(_ => app.Request().Get<SignInManager<IdentityUser>>()
            .PasswordSignInAsync(Known.Name, Known.WrongPassword, false, true)).ToList();

        answered.SetResult();

        await Task.WhenAll(logins).WaitAsync(Known.Patience / 3);
        Assert.Equal(AtOnce, (await app.RowAsync()).AccessFailedCount);
    }

    private static void ComeFrom(PlainApp app, string address) =>
        app.Services.GetRequiredService<IHttpContextAccessor>().HttpContext =
            new DefaultHttpContext { Connection = { RemoteIpAddress = IPAddress.Parse(address) } };

    private static async Task<List<Task<string>>> SendAsync(PlainApp app, string address, string password, int count)
    {
        ComeFrom(app, address);
        List<Task<string>> logins = [];
        while (logins.Count < count)
        {
            logins.Add((await app.LoadAsync()).LogInAsync(password));
        }

        return logins;
    }

    private async Task<PlainApp> StartAsync(
        Action<IdentityUser>? change = null, Action<IServiceCollection>? more = null)
    {
        var app = new PlainApp(new()
        {
            Options = options =>
            {
                options.Queue.Concurrency = 1;
                (options.External.Concurrency, options.External.Timeout) = (AtOnce, Known.Patience);
            },
            After = services =>
            {
                services.AddSingleton(_old).AddSingleton<IHttpContextAccessor, LastRequest>()
                    .AddPhcPasswordHasher().AddExternalCheck<IdentityUser, Check>("old");
                more?.Invoke(services);
            },
        });
        await app.ImportAsync(user =>
        {
            user.PasswordHash = "$external$old";
            change?.Invoke(user);
        });
        return app;
    }

    // The framework's accessor would end one request when the test begins the next.
    private sealed class LastRequest : IHttpContextAccessor
    {
        private readonly AsyncLocal<HttpContext?> _request = new();

        public HttpContext? HttpContext { get => _request.Value; set => _request.Value = value; }
    }

    private sealed class CheckingTwice(UserManager<IdentityUser> users, IServiceProvider services)
        : PhcSignInManager<IdentityUser>(
            users,
            services.GetRequiredService<IHttpContextAccessor>(),
            services.GetRequiredService<IUserClaimsPrincipalFactory<IdentityUser>>(),
            null!,
            NullLogger<CheckingTwice>.Instance,
            null!,
            new DefaultUserConfirmation<IdentityUser>())
    {
        public override async Task<SignInResult> PasswordSignInAsync(
            IdentityUser user, string password, bool isPersistent, bool lockoutOnFailure)
        {
            await UserManager.CheckPasswordAsync(user, password);
            return await base.PasswordSignInAsync(user, password, isPersistent, lockoutOnFailure);
        }
    }

    private sealed class OldSystem
    {
        public ConcurrentQueue<string> Asked { get; } = new();

        public Func<Task> Answer { get; set; } = () => Task.CompletedTask;
    }

    private sealed class Check(OldSystem old) : IExternalPasswordCheck<IdentityUser>
    {
        public async Task<bool> CheckAsync(IdentityUser user, string password, CancellationToken cancellationToken)
        {
            old.Asked.Enqueue(password);
            await old.Answer();
            return password == Known.Password;
        }
    }
}
