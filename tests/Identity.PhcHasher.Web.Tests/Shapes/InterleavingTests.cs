using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>
/// Logins that other requests overtake: after the user is loaded, during the hash, and just before a save. No
/// acknowledged edit may be lost at all, which is more than stock Identity keeps.
/// </summary>
public sealed class InterleavingTests
{
    private const int Runs = 40;

    private static readonly DateTimeOffset FarAhead = new(2100, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData("sqlite", 1, false)]
    [InlineData("sqlite", 2, true)]
    [InlineData("postgres", 3, false)]
    [InlineData("postgres", 4, true)]
    [InlineData("hand-written", 5, false)]
    public async Task No_edit_is_lost_and_only_the_current_password_works(string store, int seed, bool directWrites)
    {
        Checkpoint? saves = store == "hand-written" ? new() : null;
        await using var app = new PlainApp(new()
        {
            Database = saves is null ? store : "sqlite",
            Before = identity =>
            {
                identity.Services.Configure<IdentityOptions>(options => options.Lockout.MaxFailedAccessAttempts = 99);
                if (saves is not null)
                {
                    identity.Services.AddSingleton<IUserStore<IdentityUser>>(new StoppableStore(saves));
                }
            },
        });
        await app.ImportAsync();
        var story = new Story(app, saves ?? app.Saves, new(seed), directWrites);

        for (var run = 0; run < Runs; run++)
        {
            await story.RunAsync();
        }

        Assert.All(story.Interruptions, count => Assert.InRange(count, Runs / 4, int.MaxValue));
        Assert.NotEmpty(app.Logs("RehashSaved"));
    }

    /// <param name="app">The application.</param>
    /// <param name="saves">Stops a save.</param>
    /// <param name="random">Chooses each step.</param>
    /// <param name="directWrites">Whether edits call <c>SaveChanges</c>, which keeps the concurrency stamp.</param>
    private sealed class Story(PlainApp app, Checkpoint saves, Random random, bool directWrites)
    {
        private readonly List<string> _passwords = [];
        private readonly List<string> _steps = [];
        private (string? Phone, string? Email, DateTimeOffset? LockoutEnd, string? Stamp) _acknowledged;
        private int _serial;

        /// <summary>How often a login was stopped in its hash, and before its save.</summary>
        public int[] Interruptions { get; } = new int[2];

        public async Task RunAsync()
        {
            _steps.Clear();
            _passwords.Clear();
            await app.UpdateAsync(user => (user.LockoutEnd, user.AccessFailedCount) = (null, random.Next(4) / 3));
            await AssignPasswordAsync(direct: false);
            _acknowledged = Columns(await app.RowAsync());

            await LogInAsync(depth: 0);

            var (row, steps) = (await app.RowAsync(), string.Join(", ", _steps));
            Assert.Equal((_acknowledged, steps), (Columns(row), steps));
            foreach (var password in _passwords)
            {
                var request = await app.LoadAsync();
                Assert.True(
                    await request.Users.CheckPasswordAsync(request.User, password) == (password == _passwords[^1]),
                    steps);
            }
        }

        private static (string?, string?, DateTimeOffset?, string?) Columns(IdentityUser user) =>
            (user.PhoneNumber, user.Email, user.LockoutEnd, user.SecurityStamp);

        private async Task LogInAsync(int depth)
        {
            var password = random.Next(3) == 0 ? Known.WrongPassword : _passwords[^1];
            _steps.Add($"login with {password} (");
            var request = await app.LoadAsync();
            await OthersAsync(depth, beforeSave: false);

            var (checkpoint, hold) = (app.Probe.Checkpoint, app.Probe.Checkpoint.HoldNext());
            var login = request.LogInAsync(password);
            for (var moment = 0; moment < 2 && await Task.WhenAny(login, hold.AllArrived) != login; moment++)
            {
                Interruptions[moment]++;
                await OthersAsync(depth, beforeSave: moment == 1);
                var arrived = hold;
                (checkpoint, hold) = moment == 0 ? (saves, saves.HoldNext()) : (checkpoint, hold);
                arrived.Release();
            }

            var answer = await login;
            Assert.False(answer == "Succeeded" && password == Known.WrongPassword);

            // Uses up a stop that the login did not reach.
            _ = checkpoint.PassAsync();
            _steps.Add($") {answer}");

            // In stock Identity too, a whole row that is saved late undoes a direct write.
            if (!directWrites && random.Next(2) == 0)
            {
                request.User.Email = $"{++_serial}@example.com";
                var result = await request.Users.UpdateAsync(request.User);
                _acknowledged.Email = result.Succeeded ? request.User.Email : _acknowledged.Email;
            }
        }

        private async Task OthersAsync(int depth, bool beforeSave)
        {
            _steps.Add("|");
            while (depth < 2 && random.Next(5) < 2)
            {
                var step = random.Next(8);
                _steps.Add($"step {step}");
                await (step switch
                {
                    0 => ResetPasswordAsync(),

                    // Only a concurrency token protects the hash between the last read and the save.
                    1 => AssignPasswordAsync(directWrites && !beforeSave),
                    2 => EditAsync(user => _acknowledged.LockoutEnd = user.LockoutEnd = FarAhead),
                    3 or 4 => EditAsync(user => _acknowledged.Phone = user.PhoneNumber = $"{++_serial}"),
                    5 => EditAsync(user => _acknowledged.Stamp = user.SecurityStamp = $"{++_serial}"),
                    _ => LogInAsync(depth + 1),
                });
            }
        }

        private Task EditAsync(Action<IdentityUser> edit) => directWrites ? app.SaveAsync(edit) : app.UpdateAsync(edit);

        private Task AssignPasswordAsync(bool direct)
        {
            Action<IdentityUser> assign = user => user.PasswordHash = ProbeFormat.HashOf(NextPassword());
            return direct ? app.SaveAsync(assign) : app.UpdateAsync(assign);
        }

        private async Task ResetPasswordAsync()
        {
            var request = await app.LoadAsync();
            Assert.True((await request.ResetPasswordAsync(NextPassword())).Succeeded);
            _acknowledged.Stamp = request.User.SecurityStamp;
        }

        private string NextPassword()
        {
            _passwords.Add($"Password-{++_serial}");
            return _passwords[^1];
        }
    }

    private sealed class StoppableStore(Checkpoint saves)
        : MemoryUserStore(checksConcurrency: true), IUserStore<IdentityUser>
    {
        public new async Task<IdentityResult> UpdateAsync(IdentityUser user, CancellationToken _)
        {
            await saves.PassAsync();
            return await base.UpdateAsync(user, _);
        }
    }
}
