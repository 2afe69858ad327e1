using System.Threading.Channels;
using Identity.PhcHasher.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;

namespace Identity.PhcHasher.Tests.Pepper;

public sealed class PepperKeyCacheTests : IDisposable
{
    private static readonly TimeSpan Stale = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan Expired = TimeSpan.FromDays(1);
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(10);
    private static readonly PepperKeySet First = new("k1", [new("k1", Convert.FromBase64String(App.Key1))]);
    private static readonly PepperKeySet Second =
        new("k2", [new("k1", Convert.FromBase64String(App.Key1)), new("k2", Convert.FromBase64String(App.Key2))]);

    private readonly FakeTimeProvider _time = new();
    private readonly Vault _vault = new();
    private App _app;

    public PepperKeyCacheTests() => Start(First);

    private PepperKeyCache Cache => _app.Services.GetRequiredService<PepperKeyCache>();

    public void Dispose() => _app.Dispose();

    [Fact]
    public async Task Fresh_keys_are_served_as_they_are()
    {
        _time.Advance(Stale - TimeSpan.FromSeconds(1));

        Assert.Equal("k1", await KeyOfNewHash());
        Assert.Equal((HealthStatus.Healthy, "fresh", 299.0), await Health());
        Assert.Equal(0, _vault.Loads);
    }

    [Fact]
    public async Task Stale_keys_open_hashes_while_new_hashes_await_one_refresh()
    {
        var peppered = _app.Service.Hash("password");
        _time.Advance(Stale);

        var hashing = Task.WhenAll(Enumerable.Range(0, 8).Select(_ => KeyOfNewHash()));
        Assert.Equal(PasswordVerdict.Valid, _app.Verdict(peppered, "password"));
        Assert.Equal((HealthStatus.Healthy, "stale", 300.0), await Health());
        Assert.False(hashing.IsCompleted);

        (await _vault.NextLoad()).SetResult(Second);
        Assert.All(await hashing, id => Assert.Equal("k2", id));
        Assert.Equal(1, _vault.Loads);
    }

    [Fact]
    public async Task A_login_does_not_wait_for_a_source_that_hangs()
    {
        _time.Advance(Stale);

        var result = await _app.SignInAsync(App.HashWith("password", "Algorithm=Bcrypt"), "password");

        Assert.Equal(PasswordVerdict.Valid, result.Verdict);
    }

    [Fact]
    public async Task A_failed_refresh_is_logged_and_tried_again_later()
    {
        var peppered = _app.Service.Hash("password");
        _time.Advance(Stale);
        var hashing = KeyOfNewHash();

        (await _vault.NextLoad()).SetException(new IOException("Password=topsecret"));

        await Assert.ThrowsAsync<InvalidOperationException>(() => hashing);
        Assert.Equal(HealthStatus.Degraded, (await Health()).Status);
        Assert.Equal(PasswordVerdict.Valid, _app.Verdict(peppered, "password"));
        var log = Assert.Single(_app.Logged("KeySourceFailed"));
        Assert.Equal(("The pepper key source Vault failed with IOException.", null), (log.Message, log.Exception));
        Assert.Equal(1, _vault.Loads);

        _time.Advance(Retry);
        Assert.Equal(PasswordVerdict.Valid, _app.Verdict(peppered, "password"));
        (await _vault.NextLoad()).SetResult(Second);
        await Until(async () => await Health() == (HealthStatus.Healthy, "fresh", 0.0));
    }

    [Fact]
    public async Task Expired_keys_are_awaited_by_both_kinds_of_caller()
    {
        _time.Advance(Expired);

        var waiting = KeyOfNewHash();
        var blocking = Task.Run(() => _app.Service.Hash("password"));
        var load = await _vault.NextLoad();
        Assert.False(waiting.IsCompleted || blocking.IsCompleted);
        load.SetResult(Second);

        Assert.Equal("k2", await waiting);
        Assert.Contains("keyid=k2", await blocking);
        Assert.Equal(1, _vault.Loads);
    }

    [Fact]
    public async Task With_expired_keys_and_a_hung_source_nothing_is_written_and_no_pepper_opens()
    {
        var peppered = _app.Service.Hash("password");
        _time.Advance(Expired);

        var verifying = _app.Service.VerifyAsync(peppered, "password");
        await _vault.NextLoad();
        _time.Advance(TimeSpan.FromSeconds(30));

        Assert.Equal(PasswordVerdict.KeyUnavailable, (await verifying).Verdict);
        Assert.Equal(PasswordVerdict.Valid, _app.Verdict(App.HashWith("password", "Algorithm=Bcrypt"), "password"));
        Assert.Throws<InvalidOperationException>(() => _app.Service.Hash("password"));
        Assert.Equal((HealthStatus.Unhealthy, "expired", 86430.0), await Health());
        Assert.Equal(1, _vault.Loads);
    }

    [Fact]
    public async Task An_unknown_id_refreshes_at_a_limited_rate()
    {
        var newer = App.HashWith("password", "Pepper:Current=k2", $"Pepper:Keys:k2={App.Key2}");

        var early = _app.Service.VerifyAsync(newer, "password");
        (await _vault.NextLoad()).SetResult(First);
        Assert.Equal(PasswordVerdict.KeyUnavailable, (await early).Verdict);
        Assert.Equal(PasswordVerdict.KeyUnavailable, _app.Verdict(newer, "password"));
        Assert.Equal(1, _vault.Loads);

        _time.Advance(Retry);
        var late = _app.Service.VerifyAsync(newer, "password");
        (await _vault.NextLoad()).SetResult(Second);
        Assert.Equal(PasswordVerdict.Valid, (await late).Verdict);
    }

    [Fact]
    public async Task A_reset_forgets_the_keys_and_a_load_under_way()
    {
        Cache.Reset();
        var waiting = KeyOfNewHash();
        var overtaken = await _vault.NextLoad();

        Cache.Reset();
        overtaken.SetResult(First);
        (await _vault.NextLoad()).SetResult(Second);

        Assert.Equal("k2", await waiting);
    }

    [Fact]
    public async Task A_caller_can_stop_waiting_without_stopping_the_load()
    {
        Cache.Reset();
        using var stop = new CancellationTokenSource();
        var (leaving, staying) = (_app.Service.HashAsync("password", null, stop.Token), KeyOfNewHash());

        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => leaving);
        (await _vault.NextLoad()).SetResult(First);

        Assert.Equal("k1", await staying);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Without_initial_keys_start_up_loads_them_or_fails(bool sourceWorks)
    {
        Start(initial: null);

        var starting = Task.WhenAll(_app.Services.GetServices<IHostedService>().Select(s => s.StartAsync(default)));
        (await _vault.NextLoad()).SetResult(sourceWorks ? First : null);

        Assert.Equal(sourceWorks, await Record.ExceptionAsync(() => starting) is null);
        Assert.Equal(sourceWorks ? "fresh" : "empty", (await Health()).State);
    }

    [Fact]
    public void A_source_and_configured_keys_exclude_each_other()
    {
        using var app = new App(builder => builder.AddPepperKeySource<Vault>(), App.Peppered);

        Assert.Contains("Pepper:Keys", Assert.Throws<OptionsValidationException>(() => app.Service).Message);
    }

    private static async Task Until(Func<Task<bool>> holds)
    {
        using var giveUp = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!await holds())
        {
            await Task.Delay(1, giveUp.Token);
        }
    }

    private void Start(PepperKeySet initial)
    {
        _app?.Dispose();
        _app = new(builder => builder.AddPepperKeySource<Vault>(initial).Services
            .AddSingleton(_vault).AddSingleton<TimeProvider>(_time)
            .AddHealthChecks().AddCheck<PepperKeyCache>("pepper"));
        Assert.NotNull(Cache);
    }

    private async Task<string> KeyOfNewHash() =>
        PhcString.Parse(await _app.Service.HashAsync("password")).GetParameter("keyid");

    private async Task<(HealthStatus Status, string State, double? Age)> Health()
    {
        var entry = (await _app.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Entries["pepper"];
        return (entry.Status, (string)entry.Data["state"], (double?)entry.Data.GetValueOrDefault("ageSeconds"));
    }

    private sealed class Vault : IPepperKeySource
    {
        private readonly Channel<TaskCompletionSource<PepperKeySet>> _asked =
            Channel.CreateUnbounded<TaskCompletionSource<PepperKeySet>>();
        private int _loads;

        public int Loads => _loads;

        public Task<PepperKeySet> LoadAsync(CancellationToken cancellationToken)
        {
            var load = new TaskCompletionSource<PepperKeySet>();
            Interlocked.Increment(ref _loads);
            _asked.Writer.TryWrite(load);
            return load.Task;
        }

        public Task<TaskCompletionSource<PepperKeySet>> NextLoad() =>
            _asked.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1));
    }
}
