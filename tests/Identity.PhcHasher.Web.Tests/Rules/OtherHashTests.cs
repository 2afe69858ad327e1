using Identity.PhcHasher.Web.Tests.Shapes;
using Microsoft.Extensions.DependencyInjection;
using static Microsoft.AspNetCore.Identity.PasswordVerificationResult;

namespace Identity.PhcHasher.Web.Tests.Rules;

/// <summary>A call that is about another hash, text, user or application gets nothing from the one under way.</summary>
public sealed class OtherHashTests
{
    private const string Support = "support-password";
    private const string Encoded = "encoded:";
    private const string Code = "123456";

    private static readonly Shape Probed = new() { Options = options => options.Algorithm = ProbeFormat.Algorithm };

    [Theory]
    [InlineData("a decorator, before a row that we read")]
    [InlineData("a decorator, after an encoded row")]
    [InlineData("a manager, before a row that we cannot read")]
    public async Task A_support_password_is_only_compared(string triedBy)
    {
        var (shape, row, runs) = triedBy switch
        {
            "a decorator, before a row that we read" =>
                (Probed.WithDecorator((inner, user, _, typed) => TrySupport(inner, user, typed)), Known.Bcrypt, 0),
            "a decorator, after an encoded row" =>
                (Probed.WithDecorator(RowThenSupport), Encoded + ProbeFormat.HashOf(Known.Password), 1),
            _ => (Probed.WithManager("override", AskSupport), OwnCode.Digest(Known.Password), 0),
        };
        await using var app = new PlainApp(shape);
        await app.ImportAsync(user => user.PasswordHash = row);

        Assert.Equal(("Succeeded", runs), (await app.LogInAsync(Support), app.Probe.Runs.Count));

        static PasswordVerificationResult RowThenSupport(
            IPasswordHasher<IdentityUser> inner, IdentityUser user, string hash, string typed) =>
            inner.VerifyHashedPassword(user, hash[Encoded.Length..], typed) == Failed
                ? TrySupport(inner, user, typed)
                : Success;
    }

    [Fact]
    public async Task A_support_hash_that_could_not_be_tested_excuses_no_failure()
    {
        await using var app = new PlainApp(new Shape()
            .WithEarlierHasher((_, _, _) => throw new IOException())
            .WithDecorator((inner, user, _, typed) => inner.VerifyHashedPassword(user, "LDAP", typed)));
        await app.ImportAsync();

        await app.LogInAsync(Known.WrongPassword);

        Assert.Equal(1, (await app.RowAsync()).AccessFailedCount);
    }

    [Fact]
    public async Task The_hasher_of_another_container_gives_its_own_answer_about_the_rows_hash()
    {
        await using var other = new PlainApp(
            new Shape().WithEarlierHasher((_, hash, typed) => OwnCode.VerifyDigest(hash, typed)));
        var theirs = other.Services.GetRequiredService<IPasswordHasher<IdentityUser>>();
        await using var app = new PlainApp(new Shape().WithDecorator((inner, user, hash, typed) =>
            inner.VerifyHashedPassword(user, hash, typed) == Failed
                ? theirs.VerifyHashedPassword(user, hash, typed)
                : Success));
        await app.ImportAsync(user => user.PasswordHash = OwnCode.Digest(Known.Password));

        Assert.Equal("Succeeded", await app.LogInAsync());
    }

    [Fact]
    public async Task No_hasher_asks_for_a_rehash_of_a_password_that_is_being_changed()
    {
        var answer = Failed;
        await using var app = new PlainApp(new Shape().WithDecorator((_, user, hash, typed) =>
            answer = new PhcPasswordHasher<IdentityUser>().VerifyHashedPassword(user, hash, typed)));
        await app.ImportAsync();
        var request = await app.LoadAsync();

        await request.Users.ChangePasswordAsync(request.User, Known.Password, Known.NewPassword);

        Assert.Equal(Success, answer);
    }

    [Fact]
    public async Task A_decorator_may_ask_for_a_rehash_of_old_rows_that_were_made_from_a_digest()
    {
        await using var app = new PlainApp(new Shape().WithDecorator((inner, user, hash, typed) =>
            inner.VerifyHashedPassword(user, hash[Encoded.Length..], OwnCode.Digest(typed)) == Failed
                ? Failed
                : SuccessRehashNeeded));
        await app.ImportAsync(user => user.PasswordHash = Encoded + App.StockHash(OwnCode.Digest(Known.Password)));

        await app.LogInAsync();

        await app.AssertUpgradedAsync();
    }

    [Fact]
    public async Task A_decorator_that_takes_off_a_one_time_code_is_asked_once()
    {
        var calls = 0;
        await using var app = new PlainApp(new Shape().WithDecorator((inner, user, hash, typed) =>
        {
            calls++;
            return inner.VerifyHashedPassword(user, hash[Encoded.Length..], typed[..^Code.Length]);
        }));
        await app.ImportAsync(user => user.PasswordHash = Encoded + App.StockHash());

        Assert.Equal(("Succeeded", 1), (await app.LogInAsync(Known.Password + Code), calls));
    }

    [Fact]
    public async Task A_code_that_a_manager_takes_off_is_not_stored_through_a_decorator_that_changes_the_text()
    {
        await using var app = new PlainApp(
            Digesting(new()).WithManager("override", (_, _, typed, askBase) => askBase(typed[..^Code.Length])));
        await app.ImportAsync(user => user.PasswordHash = App.StockHash(OwnCode.Digest(Known.Password)));

        Assert.Equal("Succeeded", await app.LogInAsync(Known.Password + Code));
        Assert.Equal("Succeeded", await app.LogInAsync(Known.Password + "654321"));
    }

    [Theory]
    [InlineData("a decorator")]
    [InlineData("ReadOnly")]
    public async Task A_new_password_is_not_hashed_ahead_where_that_hash_would_be_wasted(string under)
    {
        var isReadOnly = under == "ReadOnly";
        await using var app = new PlainApp(isReadOnly ? Probed.With(o => o.ReadOnly = true) : Digesting(Probed));

        Assert.True((await app.Request().Users.CreateAsync(new(Known.Name), Known.Password)).Succeeded);

        Assert.DoesNotContain(app.Probe.Runs, run => run.Password == Known.Password);
    }

    [Fact]
    public async Task A_validator_that_hashes_another_text_or_for_another_user_gets_a_hash_of_its_own()
    {
        await using var app = new PlainApp(new()
        {
            Options = options => options.Policies["other"] = policy => policy.Algorithm = ProbeFormat.Algorithm,
            After = services => services.AddPhcPasswordHasher()
                .SelectPolicy<IdentityUser>(user => user.UserName == "other" ? "other" : null),
        });
        var users = app.Request().Users;
        users.PasswordValidators.Add(new Validator((user, password) =>
        {
            var hasher = users.PasswordHasher;
            Assert.StartsWith(ProbeFormat.Algorithm, hasher.HashPassword(new("other"), password));
            Assert.Equal(Success, hasher.VerifyHashedPassword(user, hasher.HashPassword(user, Code), Code));
        }));

        Assert.True((await users.CreateAsync(new(Known.Name), Known.Password)).Succeeded);
    }

    private static PasswordVerificationResult TrySupport(
        IPasswordHasher<IdentityUser> hasher, IdentityUser user, string typed) =>
        hasher.VerifyHashedPassword(user, App.StockHash(Support), typed);

    private static Task<PasswordVerificationResult> AskSupport(
        UserManager<IdentityUser> users, IdentityUser user, string typed, object _) =>
        Task.FromResult(TrySupport(users.PasswordHasher, user, typed));

    private static Shape Digesting(Shape shape) =>
        shape with { After = services => services.AddScoped<IPasswordHasher<IdentityUser>, DigestingHasher>() };

    private sealed class DigestingHasher(PhcPasswordHasher<IdentityUser> inner) : IPasswordHasher<IdentityUser>
    {
        public string HashPassword(IdentityUser user, string password) =>
            inner.HashPassword(user, OwnCode.Digest(password));

        public PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string password) =>
            inner.VerifyHashedPassword(user, hash, OwnCode.Digest(password));
    }

    private sealed class Validator(Action<IdentityUser, string> run) : IPasswordValidator<IdentityUser>
    {
        public Task<IdentityResult> ValidateAsync(UserManager<IdentityUser> users, IdentityUser user, string? password)
        {
            run(user, password!);
            return Task.FromResult(IdentityResult.Success);
        }
    }
}
