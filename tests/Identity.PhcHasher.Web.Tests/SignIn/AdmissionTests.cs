using System.Net.Http.Json;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.SignIn;

public sealed class AdmissionTests
{
    public static TheoryData<string> Operations { get; } = ["login", "unknown user", "register", "change", "reset"];

    // A synchronous call hashes on the thread that waited, so a hash elsewhere shows that no request thread did.
    [Theory, MemberData(nameof(Operations))]
    public async Task A_request_waits_its_turn_without_a_pool_thread(string operation)
    {
        await using var site = await StartAsync();
        var send = await PrepareAsync(site, site.NewDevice(), operation);
        Task<string>? waiting = null;

        await WhileTheSlotIsTakenAsync(site, async () =>
        {
            waiting = send();
            await Eventually.TrueAsync(() => site.Metrics.QueueDepth == 1);
            Assert.Single(site.Probe.Runs);
        });

        Assert.Equal(operation == "unknown user" ? Answer.Failed : Answer.Ok, await waiting!);
        Assert.Equal(operation == "change" ? 3 : 2, site.Probe.Runs.Count);
        Assert.DoesNotContain(site.Probe.Runs, run => run.OnPoolThread);
    }

    [Fact]
    public async Task With_the_stock_managers_a_login_waits_too_but_on_its_own_thread()
    {
        await using var site = await StartAsync(o => o.ReplaceManagers = false);
        Task<string>? waiting = null;

        await WhileTheSlotIsTakenAsync(site, () =>
        {
            waiting = site.LogInAsync();
            return Eventually.TrueAsync(() => site.Metrics.QueueDepth == 1);
        });

        Assert.Equal(Answer.Ok, await waiting!);
        Assert.Contains((Known.Password, true), site.Probe.Runs);
    }

    [Theory]
    [InlineData("login")]
    [InlineData("unknown user")]
    public async Task An_aborted_login_leaves_the_queue_and_changes_nothing(string operation)
    {
        await using var site = await StartAsync();
        var device = site.NewDevice();
        var send = await PrepareAsync(site, device, operation);
        var before = await site.RowAsync();

        await WhileTheSlotIsTakenAsync(site, async () =>
        {
            var waiting = send();
            await Eventually.TrueAsync(() => site.Metrics.QueueDepth == 1);
            device.Abort();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
            await Eventually.TrueAsync(() => site.Requests.IsEmpty);
            Assert.Equal(0, site.Metrics.QueueDepth);
        });

        Assert.Single(site.Probe.Runs);
        Assert.Equal(before.ConcurrencyStamp, (await site.RowAsync()).ConcurrencyStamp);
    }

    [Theory]
    [InlineData("register")]
    [InlineData("change")]
    [InlineData("reset")]
    public async Task Setting_a_password_finishes_after_the_client_hangs_up(string operation)
    {
        await using var site = await StartAsync();
        var device = site.NewDevice();
        var send = await PrepareAsync(site, device, operation);

        await WhileTheSlotIsTakenAsync(site, async () =>
        {
            _ = send();
            await Eventually.TrueAsync(() => site.Metrics.QueueDepth == 1);
            device.Abort();
            await Eventually.TrueAsync(() => site.Requests.Values.All(token => token.IsCancellationRequested));
        });

        await Eventually.TrueAsync(() => site.Requests.IsEmpty);
        var login = operation == "register"
            ? site.LogInAsync(name: "new@example.com")
            : site.LogInAsync(Known.NewPassword);
        Assert.Equal(Answer.Ok, await login);
    }

    [Theory, MemberData(nameof(Operations))]
    public async Task A_full_queue_refuses_a_request_which_works_when_sent_again(string operation)
    {
        await using var site = await StartAsync(o => o.Queue.MaxLength = 0);
        var send = await PrepareAsync(site, site.NewDevice(), operation);

        await WhileTheSlotIsTakenAsync(site, async () => Assert.Equal(Answer.Busy, await send()));

        Assert.Equal(1, site.Metrics.Count("phc.queue.refusals", "reason=full"));
        Assert.Equal(operation == "unknown user" ? Answer.Failed : Answer.Ok, await send());
    }

    [Theory]
    [InlineData("sqlite", "full")]
    [InlineData("postgres", "full")]
    [InlineData("sqlite", "timeout")]
    public async Task Busy_says_when_to_retry_and_is_never_a_wrong_password(string database, string reason)
    {
        await using var site = await StartAsync(
            o => (o.Queue.MaxLength, o.Queue.MaxWait) = (reason == "full" ? 0 : 1, TimeSpan.FromMilliseconds(10)),
            database);

        await WhileTheSlotIsTakenAsync(site, async () =>
        {
            for (var guess = 0; guess < 6; guess++)
            {
                var response = await site.NewDevice().Http
                    .PostAsJsonAsync("/login", new { email = Known.Name, password = Known.WrongPassword });
                Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);
                Assert.InRange(response.Headers.RetryAfter!.Delta!.Value.TotalSeconds, 1, 60);
            }
        });

        var row = await site.RowAsync();
        Assert.Equal((0, null), (row.AccessFailedCount, row.LockoutEnd));
        Assert.Equal(6, site.Metrics.Count("phc.queue.refusals", $"reason={reason}"));
        Assert.Single(site.Logs("Busy"));
    }

    [Fact]
    public async Task A_burst_for_unknown_users_is_bounded()
    {
        await using var site = await StartAsync(o => o.Queue.MaxLength = 5);
        List<Task<string>> burst = [];

        await WhileTheSlotIsTakenAsync(site, async () =>
        {
            burst.AddRange(Enumerable.Range(0, 30).Select(i => site.LogInAsync(name: $"unknown {i}")));
            await Eventually.TrueAsync(() => burst.Count(login => login.IsCompleted) == 25);
            Assert.Equal(5, site.Metrics.QueueDepth);
        });

        var answers = await Task.WhenAll(burst);
        Assert.Equal((25, 5), (answers.Count(a => a == Answer.Busy), answers.Count(a => a == Answer.Failed)));
        Assert.Equal(1 + 5, site.Probe.Runs.Count);
    }

    private static async Task<Site> StartAsync(Action<PhcPasswordHasherOptions>? more = null, string on = "sqlite")
    {
        var site = await Site.StartAsync(on, options =>
        {
            (options.Algorithm, options.Queue.Concurrency) = (ProbeFormat.Algorithm, 1);
            more?.Invoke(options);
        });
        await site.ImportAsync(ProbeFormat.HashOf(Known.Password));
        return site;
    }

    private static async Task<Func<Task<string>>> PrepareAsync(Site site, Device device, string operation)
    {
        await device.LogInAsync();
        var code = await site.ResetCodeAsync();
        site.Probe.Runs.Clear();
        return operation switch
        {
            "login" => () => device.LogInAsync(),
            "unknown user" => () => device.LogInAsync(name: "unknown"),
            "register" => () => device.RegisterAsync(email: "new@example.com"),
            "change" => () => device.ChangePasswordAsync(),
            _ => () => device.ResetPasswordAsync(code),
        };
    }

    private static Task<string> WhileTheSlotIsTakenAsync(Site site, Func<Task> work) =>
        site.Probe.Checkpoint.InterruptAsync(
            () => site.Services.GetRequiredService<PasswordHashService>().HashAsync("takes the slot"), work);
}
