namespace Identity.PhcHasher.Web.Tests.SignIn;

public sealed class RaceTests
{
    private static readonly string Legacy = ProbeFormat.HashOf(Known.Password);

    public static MatrixTheoryData<string, string> FirstLogins { get; } =
        new(["sqlite", "postgres"], ["plain", "null stamp", "rotating"]);

    public static MatrixTheoryData<string, string> Moments { get; } = new(["sqlite", "postgres"], ["hash", "save"]);

    [Theory, MemberData(nameof(FirstLogins))]
    public async Task Eight_first_logins_at_once_are_all_valid_and_store_one_hash(string database, string kind)
    {
        await using var site = await Site.StartAsync(database, o => o.Rehash.RotateSecurityStamp = kind == "rotating");
        await site.ImportAsync(Known.Bcrypt, user => user.SecurityStamp = kind == "null stamp" ? null : "stamp");
        var devices = Enumerable.Range(0, 8).Select(_ => site.NewDevice()).ToList();

        var answers = await site.Saves.TogetherAsync(8, i => devices[i].LogInAsync());

        Assert.All(answers, answer => Assert.Equal(Answer.Ok, answer));
        await Assert.AllAsync(devices, async device => Assert.True(await device.IsSignedInAsync()));
        Assert.StartsWith(Known.Argon2idPrefix, (await site.RowAsync()).PasswordHash);
        Assert.Equal((1, 0), site.Metrics.Rehashes);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_login_that_is_overtaken_by_another_keeps_that_ones_hash(string database)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Legacy);
        var slow = site.NewDevice();
        string? winner = null;

        var answer = await site.Probe.Checkpoint.InterruptAsync(() => slow.LogInAsync(), async () =>
        {
            await site.LogInAsync();
            winner = (await site.RowAsync()).PasswordHash;
        });

        Assert.Equal(Answer.Ok, answer);
        Assert.True(await slow.IsSignedInAsync());
        Assert.StartsWith(Known.Argon2idPrefix, winner);
        Assert.Equal(winner, (await site.RowAsync()).PasswordHash);
    }

    [Theory, MemberData(nameof(Moments))]
    public async Task A_reset_during_a_login_stands_and_the_old_password_gets_no_session(string database, string moment)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Legacy);
        var (old, code) = (site.NewDevice(), await site.ResetCodeAsync());

        var answer = await At(site, moment).InterruptAsync(
            () => old.LogInAsync(),
            async () => Assert.Equal(Answer.Ok, await site.NewDevice().ResetPasswordAsync(code)));

        Assert.Equal(Answer.Failed, answer);
        Assert.False(await old.IsSignedInAsync());
        Assert.Equal(Answer.Failed, await site.LogInAsync());
        Assert.Equal(Answer.Ok, await site.LogInAsync(Known.NewPassword));
    }

    [Theory, MemberData(nameof(Moments))]
    public async Task Signing_out_everywhere_during_a_login_ends_that_session_too(string database, string moment)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Legacy);
        var device = site.NewDevice();

        await At(site, moment).InterruptAsync(
            () => device.LogInAsync(), () => site.EditAsync(user => user.SecurityStamp = "rotated"));

        Assert.False(await device.IsSignedInAsync());
        Assert.Equal("rotated", (await site.RowAsync()).SecurityStamp);
    }

    [Theory, MemberData(nameof(Moments))]
    public async Task An_edit_during_a_login_is_kept_and_so_is_the_rehash(string database, string moment)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Legacy);

        var answer = await At(site, moment).InterruptAsync(
            () => site.LogInAsync(), () => site.EditAsync(user => user.PhoneNumber = "555"));

        var row = await site.RowAsync();
        Assert.Equal((Answer.Ok, "555"), (answer, row.PhoneNumber));
        Assert.StartsWith(Known.Argon2idPrefix, row.PasswordHash);
    }

    [Theory, MemberData(nameof(Moments))]
    public async Task A_login_is_refused_when_resetting_the_failure_count_loses_a_race(string database, string moment)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Legacy, user => user.AccessFailedCount = 1);

        var answer = await At(site, moment).InterruptAsync(
            () => site.LogInAsync(), () => site.LogInAsync(Known.WrongPassword));

        Assert.Equal((Answer.Failed, 2), (answer, (await site.RowAsync()).AccessFailedCount));
        Assert.Equal(Answer.Ok, await site.LogInAsync());
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Parallel_wrong_guesses_are_each_counted_and_lock_the_account(string database)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Known.Bcrypt);

        await site.Saves.TogetherAsync(4, i => site.LogInAsync($"guess {i}"));
        Assert.Equal(4, (await site.RowAsync()).AccessFailedCount);

        await site.EditAsync(user => user.AccessFailedCount = 0);
        var answers = await site.Saves.TogetherAsync(12, i => site.LogInAsync($"guess {i}"));

        Assert.Equal(4, answers.Count(answer => answer == Answer.Failed));
        Assert.Equal(Answer.LockedOut, await site.LogInAsync());
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task After_a_lockout_the_guesses_under_way_get_one_answer_right_or_wrong(string database)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Legacy);

        var answers = await site.Probe.Checkpoint.InterruptAsync(
            () => Task.WhenAll(site.LogInAsync(), site.LogInAsync(Known.WrongPassword)),
            () => Task.WhenAll(Enumerable.Range(0, 5).Select(i => site.LogInAsync($"guess {i}"))),
            callers: 2);

        Assert.Equal([Answer.LockedOut, Answer.LockedOut], answers);
        Assert.Equal(Legacy, (await site.RowAsync()).PasswordHash);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_guess_is_counted_although_its_sender_hangs_up_during_the_hash(string database)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Legacy);
        var guesser = site.NewDevice();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => site.Probe.Checkpoint.InterruptAsync(
            () => guesser.LogInAsync(Known.WrongPassword),
            () =>
            {
                guesser.Abort();
                return Eventually.TrueAsync(() => site.Requests.Values.All(token => token.IsCancellationRequested));
            }));

        await Eventually.TrueAsync(() => site.Requests.IsEmpty);
        Assert.Equal(1, (await site.RowAsync()).AccessFailedCount);
    }

    private static Checkpoint At(Site site, string moment) => moment == "hash" ? site.Probe.Checkpoint : site.Saves;
}
