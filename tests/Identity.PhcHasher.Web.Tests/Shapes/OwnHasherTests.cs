using System.Collections.Concurrent;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>Applications that had a hasher of their own, or put a decorator around ours.</summary>
public sealed class OwnHasherTests
{
    private const string Salted = $"salted:{App.Id}:{Known.Password}";

    private static readonly Shape Earlier = With(s => s.AddScoped<IPasswordHasher<IdentityUser>, SaltedHasher>());

    private static readonly Shape Decorated = new() { After = Decorate };

    [Theory]
    [InlineData("scoped")]
    [InlineData("singleton")]
    [InlineData("transient factory")]
    [InlineData("instance")]
    [InlineData("open generic")]
    public Task Users_of_an_earlier_hasher_sign_in_and_are_upgraded(string way) => PlainApp.AssertAsStockAsync(
        With(services => _ = way switch
        {
            "scoped" => services.AddScoped<IPasswordHasher<IdentityUser>, SaltedHasher>(),
            "singleton" => services.AddSingleton<IPasswordHasher<IdentityUser>, SaltedHasher>(),
            "transient factory" => services.AddTransient<IPasswordHasher<IdentityUser>>(_ => new SaltedHasher()),
            "instance" => services.AddSingleton<IPasswordHasher<IdentityUser>>(new SaltedHasher()),
            _ => services.RemoveAll<IPasswordHasher<IdentityUser>>()
                .AddScoped(typeof(IPasswordHasher<>), typeof(SaltedHasher<>)),
        }),
        async app =>
        {
            await app.ImportAsync(user => user.PasswordHash = Salted);

            var answers = (await app.LogInAsync(Known.WrongPassword), await app.LogInAsync(), await app.LogInAsync());

            Assert.Equal(("Failed", "Succeeded", "Succeeded"), answers);
            await app.AssertUpgradedAsync();
            return answers;
        });

    [Fact]
    public async Task The_earlier_hasher_serves_a_password_change_and_a_direct_call()
    {
        await using var app = new PlainApp(Earlier);
        await app.ImportAsync(user => user.PasswordHash = Salted);
        var request = await app.LoadAsync();

        Assert.Equal(
            PasswordVerificationResult.SuccessRehashNeeded,
            app.Services.GetRequiredService<IPasswordHasher<IdentityUser>>()
                .VerifyHashedPassword(request.User, Salted, Known.Password));
        var change = await request.Users.ChangePasswordAsync(request.User, Known.Password, Known.NewPassword);
        Assert.True(change.Succeeded);
    }

    [Fact]
    public async Task A_scoped_earlier_hasher_gets_the_requests_own_services_and_ends_with_it()
    {
        var tenant = default(Tenant);
        await using (var app = new PlainApp(
            With(s => s.AddScoped<Tenant>().AddScoped<IPasswordHasher<IdentityUser>, TenantHasher>())))
        {
            await app.ImportAsync(user => user.PasswordHash = $"north:{Known.Password}");
            Assert.Equal("Failed", await app.LogInAsync());

            var request = await app.LoadAsync();
            (tenant = request.Get<Tenant>()).Name = "north";
            Assert.Equal("Succeeded", await request.LogInAsync());
        }

        Assert.Null(tenant.Name);
    }

    [Theory]
    [InlineData("throws", true)]
    [InlineData(Salted, false)]
    public async Task An_earlier_hasher_that_throws_or_is_turned_off_is_a_failed_login(string hash, bool isOn)
    {
        await using var app = new PlainApp(Earlier with { Options = options => options.UseEarlierHasher = isOn });
        await app.ImportAsync(user => user.PasswordHash = hash);

        Assert.Equal("Failed", await app.LogInAsync());

        Assert.Equal(isOn ? 0 : 1, (await app.RowAsync()).AccessFailedCount);
        Assert.Equal(isOn ? 1 : 0, app.Logs("EarlierHasher").Count(line => line.Contains("SaltedHasher, ")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_decorator_is_called_and_the_rehash_keeps_the_stamp(bool registersAgain)
    {
        await using var app = new PlainApp(new()
        {
            After = services =>
            {
                Decorate(services);
                _ = registersAgain ? services.AddPhcPasswordHasher() : null;
            },
        });
        await app.ImportAsync(user => user.UserName = "refused by the validators");

        Assert.Equal(("Failed", "Succeeded"), (await app.LogInAsync(Known.WrongPassword), await app.LogInAsync()));

        await app.AssertUpgradedAsync();
        Assert.Equal("stamp", (await app.RowAsync()).SecurityStamp);
        Assert.Equal(["Failed", "SuccessRehashNeeded", "hash"], app.Services.GetRequiredService<Calls>());
    }

    [Fact]
    public async Task A_decorator_that_changes_the_password_gets_a_hash_of_what_it_passed()
    {
        await using var app = new PlainApp(new() { After = services => Decorate(services, "pepper") });
        await app.ImportAsync(user => user.PasswordHash = App.StockHash(Known.Password + "pepper"));

        Assert.Equal(("Succeeded", "Succeeded"), (await app.LogInAsync(), await app.LogInAsync()));
        await app.AssertUpgradedAsync();

        await (await app.LoadAsync()).ResetPasswordAsync();
        Assert.Equal("Succeeded", await app.LogInAsync(Known.NewPassword));
    }

    [Fact]
    public async Task Behind_a_decorator_a_missing_key_is_not_counted()
    {
        var elsewhere = new PhcPasswordHasherOptions();
        elsewhere.UseCheapHashingForTests();
        (elsewhere.Pepper.Current, elsewhere.Pepper.Keys["k1"]) =
            ("k1", Convert.ToBase64String(System.Security.Cryptography.RandomNumberGenerator.GetBytes(32)));
        await using var app = new PlainApp(Decorated);
        await app.ImportAsync(user => user.PasswordHash = new PasswordHashService(elsewhere).Hash(Known.Password));

        Assert.Equal(("Failed", 0), (await app.LogInAsync(), (await app.RowAsync()).AccessFailedCount));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("pepper")]
    public async Task An_external_row_is_checked_and_replaced_also_behind_a_decorator(string? suffix)
    {
        await using var app = new PlainApp(new()
        {
            After = services =>
            {
                services.AddPhcPasswordHasher().AddExternalCheck<IdentityUser, OldSystem>("old");
                if (suffix is not null)
                {
                    Decorate(services, suffix);
                }
            },
        });
        await app.ImportAsync(user => user.PasswordHash = "$external$old");

        Assert.Equal(("Failed", "Succeeded"), (await app.LogInAsync(Known.WrongPassword), await app.LogInAsync()));

        await app.AssertUpgradedAsync();
        Assert.Equal("Succeeded", await app.LogInAsync());
    }

    [Fact]
    public Task An_earlier_hasher_that_reads_another_column_does_not_revive_a_replaced_password() =>
        PlainApp.AssertAsStockAsync(
            With(services => services.AddScoped<IPasswordHasher<IdentityUser>, OtherColumnHasher>()) with
            {
                Differs = ["PhoneNumber", "SecurityStamp"],
            },
            async app =>
            {
                await app.ImportAsync(user => (user.PasswordHash, user.PhoneNumber) = ("legacy", Known.Password));
                Assert.Equal("Succeeded", await app.LogInAsync());

                await (await app.LoadAsync()).ResetPasswordAsync();

                return (await app.LogInAsync(), await app.LogInAsync(Known.NewPassword));
            });

    [Theory]
    [InlineData(QueryTrackingBehavior.NoTracking, "")]
    [InlineData(QueryTrackingBehavior.TrackAll, "abc")]
    public Task A_later_hasher_that_replaces_ours_saves_its_salt_with_its_hash(
        QueryTrackingBehavior tracking, string allowedInNames) => PlainApp.AssertAsStockAsync(
        new()
        {
            Db = options => options.UseQueryTrackingBehavior(tracking),
            After = services => services.AddScoped<IPasswordHasher<IdentityUser>, NewSaltHasher>()
                .Configure<IdentityOptions>(options => options.User.AllowedUserNameCharacters = allowedInNames),
            Differs = ["SecurityStamp"],
        },
        async app =>
        {
            await app.ImportAsync(user => (user.PasswordHash, user.PhoneNumber) = ($"old{Known.Password}", "old"));
            var request = await app.LoadAsync();
            var first = await request.LogInAsync();
            await request.Db.SaveChangesAsync();
            return (first, await app.LogInAsync());
        });

    [Fact]
    public async Task A_decorator_that_changes_the_password_leaves_the_pepper_on()
    {
        var key = Convert.ToBase64String(new byte[32]);
        var ahead = new PasswordHashService(new() { Pepper = { Current = "k1", Keys = { ["k1"] = key } } });
        await using var app = new PlainApp(
            new() { Options = options => options.Pepper.Keys["k1"] = key, After = s => Decorate(s, "!") });
        await app.ImportAsync(user => user.PasswordHash = ahead.RotatePepper(App.StockHash(Known.Password + "!")).Hash);

        Assert.Equal("Succeeded", await app.LogInAsync());
        Assert.StartsWith("$pep1-argon2id$", (await app.RowAsync()).PasswordHash);
    }

    private static Shape With(Action<IServiceCollection> register) =>
        new() { Before = identity => register(identity.Services) };

    private static void Decorate(IServiceCollection services) => Decorate(services, "");

    private static void Decorate(IServiceCollection services, string suffix)
    {
        var inner = services.Single(service => service.ServiceType == typeof(IPasswordHasher<IdentityUser>));
        services.AddSingleton<Calls>().Replace(ServiceDescriptor.Scoped<IPasswordHasher<IdentityUser>>(
            scope => new Decorator(
                (IPasswordHasher<IdentityUser>)ActivatorUtilities.CreateInstance(scope, inner.ImplementationType!),
                scope.GetRequiredService<Calls>(),
                suffix)));
    }

    /// <summary>Reads its salt from another column.</summary>
    private class SaltedHasher<TUser> : IPasswordHasher<TUser>
        where TUser : class
    {
        public string HashPassword(TUser user, string password) => $"salted:{(user as IdentityUser)!.Id}:{password}";

        public PasswordVerificationResult VerifyHashedPassword(TUser user, string hash, string password) =>
            hash == "throws" ? throw new FormatException()
            : hash == HashPassword(user, password) ? PasswordVerificationResult.Success
            : PasswordVerificationResult.Failed;
    }

    private sealed class SaltedHasher : SaltedHasher<IdentityUser>;

    /// <summary>Keeps the old password in another column, until a new one is set.</summary>
    private sealed class OtherColumnHasher : PasswordHasher<IdentityUser>
    {
        public override string HashPassword(IdentityUser user, string password)
        {
            user.PhoneNumber = null;
            return base.HashPassword(user, password);
        }

        public override PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string given) =>
            user.PhoneNumber is null ? base.VerifyHashedPassword(user, hash, given)
            : user.PhoneNumber == given ? PasswordVerificationResult.Success
            : PasswordVerificationResult.Failed;
    }

    private sealed class NewSaltHasher : IPasswordHasher<IdentityUser>
    {
        public string HashPassword(IdentityUser user, string password) => (user.PhoneNumber = "new") + password;

        public PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string password) =>
            hash != user.PhoneNumber + password ? PasswordVerificationResult.Failed
            : user.PhoneNumber == "new" ? PasswordVerificationResult.Success
            : PasswordVerificationResult.SuccessRehashNeeded;
    }

    private sealed class Tenant
    {
        public string? Name { get; set; }
    }

    private sealed class TenantHasher(Tenant tenant) : IPasswordHasher<IdentityUser>, IDisposable
    {
        public string HashPassword(IdentityUser user, string password) => $"{tenant.Name}:{password}";

        public PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string password) =>
            hash == HashPassword(user, password) ? PasswordVerificationResult.Success : default;

        public void Dispose() => tenant.Name = null;
    }

    private sealed class Calls : ConcurrentQueue<string>;

    private sealed class Decorator(IPasswordHasher<IdentityUser> inner, Calls calls, string suffix)
        : IPasswordHasher<IdentityUser>
    {
        public string HashPassword(IdentityUser user, string password)
        {
            calls.Enqueue("hash");
            return inner.HashPassword(user, password + suffix);
        }

        public PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string password)
        {
            var result = inner.VerifyHashedPassword(user, hash, password + suffix);
            calls.Enqueue(result.ToString());
            return result;
        }
    }

    private sealed class OldSystem : IExternalPasswordCheck<IdentityUser>
    {
        public Task<bool> CheckAsync(IdentityUser user, string password, CancellationToken cancellationToken) =>
            Task.FromResult(password == Known.Password);
    }
}
