using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>A read, clock or write that Identity would not have made must not fail the call.</summary>
public sealed class ExtraWorkTests
{
    [Theory]
    [InlineData("clock")]
    [InlineData("request")]
    public Task A_mock_that_has_only_what_the_application_uses_works(string mock) => PlainApp.AssertAsStockAsync(
        new()
        {
            Before = identity => _ = mock == "clock"
                ? identity.Services.AddSingleton<TimeProvider, MockClock>()
                : identity.Services.AddSingleton<IHttpContextAccessor, MockAccessor>(),
            Differs = ["SecurityStamp"],
        },
        async app =>
        {
            var user = new IdentityUser { Id = App.Id, UserName = Known.Name };
            Assert.True((await app.Request().Users.CreateAsync(user, Known.Password)).Succeeded);
            return (await app.LogInAsync(), await app.LogInAsync(Known.WrongPassword), await app.LogInAsync());
        });

    [Fact]
    public async Task Cheap_hashing_turns_the_floor_off()
    {
        await using var app = new PlainApp(new()
        {
            Options = options =>
            {
                options.Timing.Floor = options.Timing.Cap = Known.Patience;
                options.UseCheapHashingForTests();
            },
        });
        await app.ImportAsync();

        Assert.Equal("Failed", await app.LogInAsync(Known.WrongPassword).WaitAsync(Known.Patience / 4));
    }

    [Fact]
    public async Task A_floor_that_is_set_after_cheap_hashing_holds()
    {
        var floor = TimeSpan.FromMilliseconds(300);
        await using var site = await Site.StartAsync(hasher: options => options.Timing.Floor = floor);
        await site.LogInAsync(name: "unknown");

        var start = Stopwatch.GetTimestamp();
        await site.LogInAsync(name: "unknown");

        Assert.True(Stopwatch.GetElapsedTime(start) > floor * 0.9);
    }

    [Fact]
    public Task A_store_whose_lockout_members_are_stubs_checks_passwords_and_migrates() => PlainApp.AssertAsStockAsync(
        new() { Before = identity => identity.Services.AddSingleton<IUserStore<IdentityUser>>(new StubStore()) },
        async app =>
        {
            await app.ImportAsync();
            var request = await app.LoadAsync();

            var answers = (
                await request.Users.CheckPasswordAsync(request.User, Known.WrongPassword),
                await request.Users.CheckPasswordAsync(request.User, Known.Password));

            await app.AssertUpgradedAsync();
            return answers;
        });

    [Fact]
    public Task A_store_that_fails_to_find_by_id_signs_in_and_counts() => PlainApp.AssertAsStockAsync(
        new() { Before = identity => identity.Services.AddSingleton<IUserStore<IdentityUser>>(new NoIdStore()) },
        async app =>
        {
            await app.ImportAsync();
            var wrong = await app.LogInAsync(Known.WrongPassword);
            return (wrong, (await app.RowAsync()).AccessFailedCount, await app.LogInAsync());
        });

    [Fact]
    public async Task An_error_that_is_ignored_is_logged_by_its_type_at_the_Debug_level()
    {
        await using var app = new PlainApp(new()
        {
            Before = identity => identity.Services.AddSingleton<IUserStore<IdentityUser>>(new NoIdStore())
                .AddLogging(log => log.SetMinimumLevel(LogLevel.Debug)),
        });
        await app.ImportAsync();

        await app.LogInAsync();

        Assert.Contains(
            app.Logs("ExtraCallFailed"), line => line.Contains("ReadChangesAsync") && line.Contains("FormatException"));
    }

    [Theory, ClassData(typeof(Databases))]
    public Task Passwords_can_be_checked_while_the_users_are_enumerated(string database) =>
        PlainApp.AssertAsStockAsync(new() { Database = database }, async app =>
        {
            await app.ImportAsync();
            var (users, matches) = (app.Request().Users, 0);
            foreach (var user in users.Users)
            {
                matches += await users.CheckPasswordAsync(user, Known.Password) ? 1 : 0;
            }

            return matches;
        });

    [Theory]
    [InlineData(typeof(UnitOfWorkStore))]
    [InlineData(typeof(DeferringStore))]
    public Task Two_first_logins_in_units_of_work_both_commit(Type store) => PlainApp.AssertAsStockAsync(
        new() { Before = identity => identity.Services.AddScoped(typeof(IUserStore<IdentityUser>), store) },
        async app =>
        {
            await app.ImportAsync();
            var (first, second) = (await app.LoadAsync(), await app.LoadAsync());

            var answers = (await first.LogInAsync(), await second.LogInAsync());
            await first.Db.SaveChangesAsync();
            await second.Db.SaveChangesAsync();

            await app.AssertUpgradedAsync();
            return answers;
        });

    [Fact]
    public Task The_new_password_is_not_counted_against_a_user_who_was_loaded_before_it() =>
        PlainApp.AssertAsStockAsync(new() { Differs = ["SecurityStamp"] }, async app =>
        {
            await app.ImportAsync();
            var circuit = await app.LoadAsync();
            await (await app.LoadAsync()).ResetPasswordAsync();

            for (var attempt = 0; attempt < 5; attempt++)
            {
                Assert.Equal("Failed", await circuit.LogInAsync(Known.NewPassword));
            }

            return await app.LogInAsync(Known.NewPassword);
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task A_history_validator_that_compares_with_Success_refuses_a_reused_password(bool replaceManagers) =>
        PlainApp.AssertAsStockAsync(
            new()
            {
                Before = identity => identity.AddPasswordValidator<HistoryValidator>(),
                Options = options => options.ReplaceManagers = replaceManagers,
            },
            async app =>
            {
                await app.ImportAsync();
                return Assert.Single((await (await app.LoadAsync()).ResetPasswordAsync(Known.Password)).Errors).Code;
            });

    /// <summary>As a loose mock: every member that was not set up gives its type's default.</summary>
    private sealed class MockClock : TimeProvider
    {
        public override long TimestampFrequency => 0;

        public override long GetTimestamp() => 0;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            null!;
    }

    private sealed class MockAccessor : IHttpContextAccessor
    {
        public HttpContext? HttpContext { get; set; } = new DefaultHttpContext(new ThrowingFeatures());
    }

    private sealed class ThrowingFeatures : FeatureCollection, IFeatureCollection
    {
        TFeature IFeatureCollection.Get<TFeature>() => throw new InvalidOperationException("It was not set up.");
    }

    private sealed class StubStore() : MemoryUserStore(checksConcurrency: true), IUserLockoutStore<IdentityUser>
    {
        public new Task<int> GetAccessFailedCountAsync(IdentityUser user, CancellationToken _) =>
            throw new NotImplementedException();

        public new Task<bool> GetLockoutEnabledAsync(IdentityUser user, CancellationToken _) => null!;
    }

    private sealed class NoIdStore() : MemoryUserStore(checksConcurrency: true), IUserStore<IdentityUser>
    {
        public new Task<IdentityUser?> FindByIdAsync(string id, CancellationToken _) => throw new FormatException();
    }

    /// <summary>A store of its own over the request's context, which a unit of work saves later.</summary>
    private sealed class UnitOfWorkStore(PlainDb db)
        : MemoryUserStore(checksConcurrency: false), IUserStore<IdentityUser>
    {
        public new Task<IdentityResult> CreateAsync(IdentityUser user, CancellationToken _)
        {
            db.Add(user);
            return Task.FromResult(IdentityResult.Success);
        }

        public new Task<IdentityResult> UpdateAsync(IdentityUser user, CancellationToken _)
        {
            user.ConcurrencyStamp = Guid.NewGuid().ToString();
            return Task.FromResult(IdentityResult.Success);
        }

        public new Task<IdentityUser?> FindByIdAsync(string id, CancellationToken _) =>
            db.Users.SingleOrDefaultAsync(user => user.Id == id, _);

        public new Task<IdentityUser?> FindByNameAsync(string name, CancellationToken _) =>
            db.Users.SingleOrDefaultAsync(user => user.NormalizedUserName == name, _);
    }

    private sealed class DeferringStore : UserOnlyStore<IdentityUser, PlainDb>
    {
        public DeferringStore(PlainDb db)
            : base(db) => AutoSaveChanges = false;
    }

    private sealed class HistoryValidator : IPasswordValidator<IdentityUser>
    {
        public Task<IdentityResult> ValidateAsync(
            UserManager<IdentityUser> manager, IdentityUser user, string? password)
        {
            var earlier = manager.PasswordHasher.VerifyHashedPassword(user, App.StockHash(), password!);
            return Task.FromResult(earlier == PasswordVerificationResult.Success
                ? IdentityResult.Failed(new IdentityError { Code = "Reused" })
                : IdentityResult.Success);
        }
    }
}
