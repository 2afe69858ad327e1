using System.Diagnostics;
using Identity.PhcHasher.Pipeline;
using Identity.PhcHasher.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Identity.PhcHasher.Tests.Pipeline;

/// <summary>These check only that a wait is not too short, or is far from endless, so load cannot fail them.</summary>
public sealed class TimingFloorTests
{
    private static readonly TimeSpan Slow = TimeSpan.FromMilliseconds(200);
    private static readonly string[] Endless = ["Timing:Floor=00:01:00", "Timing:Cap=00:01:00"];
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(40);

    private readonly FakeTimeProvider _time = new();

    [Fact]
    public void The_floor_follows_the_costliest_kind_and_falls_when_that_is_gone()
    {
        var floor = new TimingFloor(_time);
        floor.Add(Kind("bcrypt"), TimeSpan.FromMilliseconds(300));
        _time.Advance(TimeSpan.FromHours(23));

        Array.ForEach(new int[1000], _ => floor.Add(Kind("argon2"), TimeSpan.FromMilliseconds(50)));
        Assert.Equal(330, floor.OfCheck.TotalMilliseconds);

        _time.Advance(TimeSpan.FromHours(1));
        Assert.Equal(55, floor.OfCheck.TotalMilliseconds);
    }

    [Fact]
    public void One_slow_check_a_guess_or_many_cheap_kinds_do_not_move_the_floor()
    {
        var floor = new TimingFloor(_time);

        Array.ForEach([100, 5000, 100], ms => floor.Add(Kind("bcrypt"), TimeSpan.FromMilliseconds(ms)));
        Array.ForEach(new int[20], _ => floor.Add(Kind("bcrypt"), TimeSpan.FromMilliseconds(1), isGuess: true));
        Enumerable.Range(1, 1000).ToList().ForEach(i => floor.Add(Kind($"{i}"), TimeSpan.FromMicroseconds(i)));

        Assert.Equal(110, floor.OfCheck.TotalMilliseconds);
        Assert.Null(floor.UsualTimeOf(Kind("1")));
    }

    [Theory]
    [InlineData(new[] { 5000 }, 0)]
    [InlineData(new[] { 5000, 10 }, 10)]
    [InlineData(new[] { 10, 10, 5000 }, 10)]
    [InlineData(new[] { 5000, 5000, 10, 10 }, 10)]
    [InlineData(new[] { 5000, 5000 }, 5000)]
    public async Task A_cold_start_or_one_slow_save_does_not_hold_later_failures(int[] saves, int learned)
    {
        using var app = new App("Timing:Cap=00:00:00");
        var timing = new FailureTiming(_time, app.Service.Telemetry);

        foreach (var save in saves)
        {
            // A negative wait adds to the login's time.
            var login = new LoginClock { HasFailed = true, HasTestedRow = true };
            login.Waited = TimeSpan.FromSeconds(-save);
            await timing.EndAsync(login, app.Service.Settings);
        }

        var floor = timing.FloorUnder(app.Service.Settings with { Timing = new(TimeSpan.Zero, TimeSpan.MaxValue) });
        Assert.InRange(floor.TotalSeconds, learned * 1.1, (learned * 1.1) + Patience.TotalSeconds);
    }

    [Theory]
    [InlineData("right")]
    [InlineData("wrong")]
    [InlineData("wrapped")]
    [InlineData("earlier hasher")]
    public async Task Any_login_teaches_the_floor_to_all_failures(string lesson)
    {
        using var app = WithSlowFormat(out var slowHash);

        await (lesson switch
        {
            "earlier hasher" => app.SignInAsync("theirs", "wrong", _ => Sleep()),
            "wrapped" => app.SignInAsync(app.Service.Wrap(slowHash).Hash, "wrong"),
            _ => app.SignInAsync(slowHash, lesson),
        });

        var times = await Task.WhenAll(
            ((string[])[null, "", "damaged", app.Service.Hash("right")]).Select(row => TimeOf(app, row, "wrong")));
        Assert.All(times, time => Assert.True(time >= Slow));
    }

    [Fact]
    public async Task A_match_on_the_first_of_several_readings_teaches_the_time_of_all()
    {
        using var app = WithSlowFormat(out var slowHash, "Legacy:demo:PasswordTransform=trim");

        await app.SignInAsync(slowHash, "right");

        Assert.True(await TimeOf(app, null, " wrong") >= 2 * Slow);
    }

    [Fact]
    public async Task The_setting_gives_the_floor_from_the_first_request()
    {
        using var app = new App($"Timing:Floor={Slow}", "Normalization=NFC");

        var (once, twice) = (TimeOf(app, null, "wrong"), TimeOf(app, null, "wro\u0308ng"));

        Assert.True(await TimeOf(app, null, new('x', 5000)) >= Slow * 0.9);
        Assert.True(await once >= Slow * 0.9);
        Assert.True(await twice >= 2 * Slow * 0.9);
    }

    [Fact]
    public async Task The_wait_holds_no_place_and_a_right_password_does_not_wait()
    {
        using var app = new App([.. Endless, "Queue:Concurrency=1"]);
        var hash = app.Service.Hash("right");

        var failures = Enumerable.Range(0, 20).Select(_ => app.SignInAsync(hash, "wrong")).ToList();

        Assert.True((await app.SignInAsync(hash, "right").WaitAsync(Patience)).IsMatch);
        Assert.DoesNotContain(failures, failure => failure.IsCompleted);
    }

    [Fact]
    public void The_wait_comes_after_the_failure_is_counted()
    {
        using var app = new App(Endless);
        var login = new LoginClock { HasFailed = true };

        var wait = app.Service.Verifier.Timing.EndAsync(login, app.Service.Settings);

        Assert.Equal((true, false), (login.Counted.IsCompleted, wait.IsCompleted));
    }

    [Fact]
    public async Task The_cap_bounds_the_wait_and_going_over_it_is_logged()
    {
        using var app = WithSlowFormat(out var slowHash, "Timing:Cap=00:00:00.010");
        var stored = StoredHashReader.Parse(slowHash, app.Service.Settings.Formats);
        var timing = new FailureTiming(_time, app.Service.Telemetry);
        var attempt = new Attempt(slowHash, stored, default, app.Service.Begin(null) with { Login = new() });

        timing.Learn(
            attempt, new(new(PasswordVerdict.WrongPassword, "demo"), Share: 1) { Spent = TimeSpan.FromHours(1) });

        Assert.Equal(10, timing.FloorUnder(app.Service.Settings).TotalMilliseconds);
        Assert.Contains("format demo took 3600000 ms", Assert.Single(app.Logged("OverTimingCap")).Message);
    }

    private static HashKind Kind(string format) => new(format, null, default);

    private static bool Sleep()
    {
        Thread.Sleep(Slow);
        return false;
    }

    private static App WithSlowFormat(out string hash, params string[] settings)
    {
        var app = new App(builder => builder.AddFormat<DemoAlgorithm>(), settings);
        var demo = (DemoAlgorithm)app.Services.GetRequiredService<IPasswordHashFormat>();
        var (recipe, digest) = (demo.CreateRecipe(new byte[16]), new byte[32]);
        demo.Derive("right"u8, recipe, digest, default);
        (hash, demo.OnDerive) = (demo.Write(recipe, digest), _ => Sleep());
        return app;
    }

    private static async Task<TimeSpan> TimeOf(App app, string row, string password)
    {
        var start = Stopwatch.GetTimestamp();
        Assert.False((await app.SignInAsync(row, password)).IsMatch);
        return Stopwatch.GetElapsedTime(start);
    }
}
