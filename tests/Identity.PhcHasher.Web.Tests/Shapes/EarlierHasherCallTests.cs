using Identity.PhcHasher.Web.Tests.Rules;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using static Microsoft.AspNetCore.Identity.PasswordVerificationResult;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>When the earlier hasher is asked, where it comes from, and what is made of its answer.</summary>
public sealed class EarlierHasherCallTests
{
    private static readonly string Row = OwnCode.Digest(Known.Password);
    private static readonly Shape Own =
        new Shape().WithEarlierHasher((_, hash, typed) => OwnCode.VerifyDigest(hash, typed));

    private static readonly Shape Wrapping =
        new() { Before = identity => identity.Services.AddScoped<IPasswordHasher<IdentityUser>, WrappingHasher>() };

    [Fact]
    public async Task It_is_not_asked_about_a_password_that_we_match()
    {
        var calls = 0;
        await using var app = new PlainApp(new Shape().WithEarlierHasher((_, _, _) =>
        {
            calls++;
            return Failed;
        }));
        await app.ImportAsync();

        Assert.Equal(("Succeeded", 0), (await app.LogInAsync(), calls));
    }

    [Theory]
    [InlineData("own:00", "earlier-hasher")]
    [InlineData(Known.Bcrypt, "bcrypt")]
    public async Task Its_refusal_is_reported_under_our_format_where_we_know_one(string row, string format)
    {
        await using var app = new PlainApp(Own);
        await app.ImportAsync(user => user.PasswordHash = row);
        using var metrics = new Measurements(app.Services);

        await app.LogInAsync(Known.WrongPassword);

        Assert.Equal(1, metrics.Count("phc.verifications", $"format={format}"));
    }

    [Fact]
    public async Task Its_match_from_another_column_stands_on_a_damaged_hash_in_our_format()
    {
        await using var app = new PlainApp(
            new Shape().WithEarlierHasher((user, _, typed) => OwnCode.VerifyDigest(user.PhoneNumber!, typed)));
        await app.ImportAsync(user => (user.PasswordHash, user.PhoneNumber) = (Known.Argon2idPrefix + "cut", Row));

        Assert.Equal("Succeeded", await app.LogInAsync());
    }

    [Fact]
    public async Task It_is_found_during_a_request_of_another_container()
    {
        await using var app = new PlainApp(Own);
        await using var other = new ServiceCollection().BuildServiceProvider();
        app.Services.GetRequiredService<IHttpContextAccessor>().HttpContext =
            new DefaultHttpContext { RequestServices = other };

        Assert.NotEqual(Failed, HasherOf(app).VerifyHashedPassword(new(), Row, Known.Password));
    }

    [Theory]
    [InlineData(Success)]
    [InlineData(SuccessRehashNeeded)]
    public async Task A_reload_during_a_bare_check_drops_only_a_rehash_that_it_did_not_ask_for(
        PasswordVerificationResult answer)
    {
        var configuration = new ConfigurationBuilder().AddInMemoryCollection().Build();
        var shape = new Shape { After = services => services.AddSingleton<IConfiguration>(configuration) };
        await using var app = new PlainApp(shape.WithEarlierHasher((_, hash, typed) =>
        {
            configuration["PhcPasswordHasher:ReadOnly"] = "true";
            configuration.Reload();
            return OwnCode.VerifyDigest(hash, typed) == Success ? answer : Failed;
        }));

        Assert.Equal(answer, HasherOf(app).VerifyHashedPassword(new(), Row, Known.Password));
    }

    [Fact]
    public async Task Under_ReadOnly_one_that_calls_the_containers_hasher_gets_a_stock_hash()
    {
        await using var app = new PlainApp(Wrapping.With(options => options.ReadOnly = true));

        Assert.StartsWith(WrappingHasher.Prefix + "AQAAAA", HasherOf(app).HashPassword(new(), Known.Password));
    }

    [Fact]
    public async Task One_that_passes_a_damaged_hash_to_the_containers_hasher_causes_no_operator_fault()
    {
        await using var app = new PlainApp(Wrapping);
        await app.ImportAsync(user => user.PasswordHash = WrappingHasher.Prefix + "not a hash!");

        Assert.Equal("Failed", await app.LogInAsync());

        Assert.Empty(app.Logs("OperatorFault"));
    }

    private static IPasswordHasher<IdentityUser> HasherOf(PlainApp app) => app.Request().Users.PasswordHasher;

    private sealed class WrappingHasher(IServiceProvider services) : IPasswordHasher<IdentityUser>
    {
        public const string Prefix = "wrapped:";

        private IPasswordHasher<IdentityUser> Inner => services.GetRequiredService<IPasswordHasher<IdentityUser>>();

        public string HashPassword(IdentityUser user, string password) => Prefix + Inner.HashPassword(user, password);

        public PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string password) =>
            Inner.VerifyHashedPassword(user, hash[Prefix.Length..], password);
    }
}
