using System.Security.Cryptography;
using System.Text;
using Identity.PhcHasher.Web.Tests.Rules;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using static Microsoft.AspNetCore.Identity.PasswordVerificationResult;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>A hasher that decides more than a format takes ours, and is registered after it.</summary>
public sealed class WrappingHasherTests
{
    private const string InDirectory = "in-the-directory";

    private static readonly string Key = Convert.ToBase64String(new byte[32]);
    private static readonly Shape Wrapping = new() { After = Register };

    [Theory]
    [InlineData("disabled", Known.Password, "Failed")]
    [InlineData("directory", Known.Password, "Failed")]
    [InlineData("directory", InDirectory, "Succeeded")]
    [InlineData("local", InDirectory, "Failed")]
    public Task Its_decision_stands_and_nothing_is_stored(string kind, string typed, string answer) =>
        PlainApp.AssertAsStockAsync(Wrapping, async app =>
        {
            var hash = App.StockHash();
            await app.ImportAsync(user => (user.PhoneNumber, user.PasswordHash) = (kind, hash));

            Assert.Equal((answer, hash), (await app.LogInAsync(typed), (await app.RowAsync()).PasswordHash));
            return answer;
        });

    [Fact]
    public async Task While_its_directory_is_down_nothing_is_counted()
    {
        await using var app = new PlainApp(Wrapping);
        await app.ImportAsync(user => user.PhoneNumber = "directory is down");

        await Assert.ThrowsAsync<IOException>(() => app.LogInAsync(InDirectory));

        Assert.Equal(0, (await app.RowAsync()).AccessFailedCount);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_local_user_migrates_under_the_applications_settings_without_a_warning(bool registersAgain)
    {
        await using var app = new PlainApp(Wrapping with
        {
            Options = options => (options.Pepper.Current, options.Pepper.Keys["k1"]) = ("k1", Key),
            After = Wrapping.After + (services => _ = registersAgain ? services.AddPhcPasswordHasher() : null),
        });
        await app.ImportAsync();

        Assert.Equal(("Succeeded", "Succeeded"), (await app.LogInAsync(), await app.LogInAsync()));

        var row = await app.RowAsync();
        Assert.Equal(("$pep1-argon2id", "stamp"), (row.PasswordHash![..14], row.SecurityStamp));
        Assert.Empty(app.Logs("OwnHasher").Concat(app.Logs("EarlierHasher")));
        await app.UpdateAsync(user => user.PhoneNumber = "disabled");
        Assert.Equal("Failed", await app.LogInAsync());
    }

    [Fact]
    public async Task Under_ReadOnly_it_writes_what_it_wrote_before()
    {
        await using var app = new PlainApp(Wrapping.With(options => options.ReadOnly = true));

        await app.Request().Users.CreateAsync(new() { UserName = Known.Name }, Known.Password);

        Assert.Equal(("Succeeded", "AQAAAA"), (await app.LogInAsync(), (await app.RowAsync()).PasswordHash![..6]));
    }

    [Theory]
    [InlineData("before the first call")]
    [InlineData("by a factory, before a second call")]
    public async Task In_the_place_of_an_earlier_hasher_it_is_an_error_at_start_up(string registered)
    {
        await using var app = new PlainApp(registered == "before the first call"
            ? new() { Before = identity => identity.Services.AddScoped<IPasswordHasher<IdentityUser>, OverOurs>() }
            : new()
            {
                After = services => services.AddScoped<IPasswordHasher<IdentityUser>>(
                    scope => ActivatorUtilities.CreateInstance<OverOurs>(scope)).AddPhcPasswordHasher(),
            });

        await Task.WhenAll(app.Services.GetServices<IHostedService>().Select(service => service.StartAsync(default)));

        Assert.StartsWith(nameof(OverOurs), Assert.Single(app.Logs("WrapperIsEarlierHasher")));
    }

    [Fact]
    public async Task Start_up_names_this_arrangement_for_any_other_hasher()
    {
        await using var app = new PlainApp(new Shape().WithEarlierHasher((_, _, _) => Failed)
            .WithDecorator((inner, user, hash, typed) => inner.VerifyHashedPassword(user, hash, typed)));

        await Task.WhenAll(app.Services.GetServices<IHostedService>().Select(service => service.StartAsync(default)));

        Assert.Contains("PhcPasswordHasher<TUser>", Assert.Single(app.Logs("EarlierHasher")));
        Assert.Contains("PhcPasswordHasher<TUser>", Assert.Single(app.Logs("OwnHasher")));
    }

    [Theory]
    [InlineData("forms-auth", "refuses", 1)]
    [InlineData("forms-auth", "accepts", 0)]
    [InlineData("forms-auth", "throws", 0)]
    [InlineData("forms-auth", "is Identity's", 0)]
    [InlineData("argon2", "refuses", 0)]
    public async Task Under_ReadOnly_an_earlier_hashers_refusal_is_logged_and_counted(
        string format, string earlier, int warnings)
    {
        var shape = new Shape { Options = options => options.ReadOnly = true }
            .With(options => options.Legacy["forms-auth"] = new() { Enabled = true });
        await using var app = new PlainApp(earlier == "is Identity's" ? shape : shape.WithEarlierHasher(Verify));
        using var metrics = new Measurements(app.Services);
        var argon2 = app.Services.GetRequiredService<PasswordHashService>().Hash(Known.Password);

        // Identity's hasher refuses a string that is base64, as this digest is, and throws on any other.
        var digest = Convert.ToHexString(SHA1.HashData(Encoding.UTF8.GetBytes(Known.Password)));
        await app.ImportAsync(user => user.PasswordHash = format == "argon2" ? argon2 : digest);

        Assert.Equal("Succeeded", await app.LogInAsync());

        Assert.Equal(warnings, app.Logs("EarlierHasherOverruled").Count(line => line.Contains("of user 1.")));
        Assert.Equal(warnings, metrics.Count("phc.earlier_hasher.overruled"));

        PasswordVerificationResult Verify(IdentityUser user, string hash, string typed) => earlier switch
        {
            "refuses" => Failed,
            "accepts" => Success,
            _ => throw new FormatException(),
        };
    }

    private static void Register(IServiceCollection services)
    {
        var hasPackage = services.Any(service => service.ServiceType == typeof(PasswordHashService));
        services.AddScoped<PasswordHasher<IdentityUser>>()
            .AddScoped(typeof(IPasswordHasher<IdentityUser>), hasPackage ? typeof(OverOurs) : typeof(OverStock));
    }

    private class CompanyHasher(IPasswordHasher<IdentityUser> inner) : IPasswordHasher<IdentityUser>
    {
        public string HashPassword(IdentityUser user, string password) => inner.HashPassword(user, password);

        public PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string password) =>
            user.PhoneNumber switch
            {
                "disabled" => Failed,
                "directory" => password == InDirectory ? Success : Failed,
                "directory is down" => throw new IOException(),
                _ => inner.VerifyHashedPassword(user, hash, password),
            };
    }

    private sealed class OverStock(PasswordHasher<IdentityUser> inner) : CompanyHasher(inner);

    private sealed class OverOurs(PhcPasswordHasher<IdentityUser> inner) : CompanyHasher(inner);
}
