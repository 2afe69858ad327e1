using Identity.PhcHasher.Web.Tests.Shapes;
using Microsoft.Extensions.DependencyInjection;
using static Microsoft.AspNetCore.Identity.PasswordVerificationResult;

namespace Identity.PhcHasher.Web.Tests.Rules;

/// <summary>Rule 2: only the row's own hash can cause a rehash.</summary>
public sealed class OwnHashRuleTests
{
    private const string Support = "support-password";
    private const string Encoded = "encoded:";

    private static readonly string SupportHash = App.StockHash(Support);

    private readonly List<PasswordVerificationResult> _supportAnswers = [];

    public static MatrixTheoryData<string, bool> Rows { get; } =
        new(["ours", "the decorator's", "the earlier hasher's"], [true, false]);

    [Theory]
    [InlineData("derived", false)]
    [InlineData("derived", true)]
    [InlineData("override", false)]
    [InlineData("neither", false)]
    public async Task A_support_hash_that_a_manager_tries_gets_Success(string manager, bool makesItsOwnHasher)
    {
        await using var app = new PlainApp(new Shape().WithManager(manager, async (users, user, typed, askBase) =>
        {
            var own = await askBase(typed);
            var hasher = makesItsOwnHasher ? new PhcPasswordHasher<IdentityUser>() : users.PasswordHasher;
            return own == Failed ? TrySupport(hasher, user, typed) : own;
        }));
        await app.ImportAsync();

        await AssertSupportStoresNothingAsync(app);

        Assert.Equal("Succeeded", await app.LogInAsync());
        await app.AssertUpgradedAsync();
    }

    [Fact]
    public async Task That_holds_for_a_derived_manager_without_a_sign_in_manager()
    {
        await using var app = new PlainApp(new Shape().WithManager(
            "derived", (users, user, typed, _) => Task.FromResult(TrySupport(users.PasswordHasher, user, typed))));
        await app.ImportAsync();
        var request = await app.LoadAsync();

        Assert.True(await request.Users.CheckPasswordAsync(request.User, Support));

        Assert.Equal([Success], _supportAnswers);
    }

    [Theory, MemberData(nameof(Rows))]
    public async Task A_support_hash_that_a_decorator_tries_gets_Success(string format, bool triesSupportFirst)
    {
        await using var app = new PlainApp(new Shape()
            .WithEarlierHasher((_, hash, typed) => OwnCode.VerifyDigest(hash, typed))
            .WithDecorator((inner, user, hash, typed) => InOrder(
                triesSupportFirst,
                () => TrySupport(inner, user, typed),
                () => format == "the decorator's"
                    ? OwnCode.VerifyDigest(hash, typed)
                    : inner.VerifyHashedPassword(user, hash, typed))));
        await app.ImportAsync(
            user => user.PasswordHash = format == "ours" ? App.StockHash() : OwnCode.Digest(Known.Password));

        await AssertSupportStoresNothingAsync(app);

        Assert.Equal("Succeeded", await app.LogInAsync());
        Assert.Equal(format != "the decorator's", (await app.RowAsync()).PasswordHash![0] == '$');
    }

    [Theory]
    [InlineData("ours")]
    [InlineData("override")]
    public async Task A_decorator_that_encodes_every_hash_upgrades(string manager)
    {
        var shape = new Shape().WithDecorator(
            (inner, user, hash, typed) => inner.VerifyHashedPassword(user, hash[Encoded.Length..], typed), Encode);
        await using var app = new PlainApp(
            manager == "ours" ? shape : shape.WithManager(manager, (_, _, typed, askBase) => askBase(typed)));
        await app.ImportAsync(user => user.PasswordHash = Encode(App.StockHash()));

        Assert.Equal(("Failed", "Succeeded"), (await app.LogInAsync(Known.WrongPassword), await app.LogInAsync()));

        var upgraded = (await app.RowAsync()).PasswordHash;
        Assert.StartsWith(Encode(Known.Argon2idPrefix), upgraded);
        Assert.Equal(("Succeeded", upgraded), (await app.LogInAsync(), (await app.RowAsync()).PasswordHash));
    }

    [Fact]
    public async Task An_encoding_decorator_may_try_a_support_hash_after_the_rows()
    {
        await using var app = new PlainApp(new Shape().WithDecorator(
            (inner, user, hash, typed) => InOrder(
                triesSupportFirst: false,
                () => TrySupport(inner, user, typed),
                () => inner.VerifyHashedPassword(user, hash[Encoded.Length..], typed)),
            Encode));
        await app.ImportAsync(user => user.PasswordHash = Encode(App.StockHash()));

        await AssertSupportStoresNothingAsync(app);

        Assert.Equal("Succeeded", await app.LogInAsync());
        Assert.StartsWith(Encode(Known.Argon2idPrefix), (await app.RowAsync()).PasswordHash);
    }

    [Fact]
    public async Task An_encoding_decorator_that_answers_Success_itself_stores_nothing()
    {
        await using var app = new PlainApp(new Shape().WithDecorator(
            (inner, user, _, typed) => TrySupport(inner, user, typed) == Failed ? Failed : Success,
            Encode));
        await app.ImportAsync(user => user.PasswordHash = Encode(App.StockHash()));
        var before = (await app.RowAsync()).PasswordHash;

        Assert.Equal(("Succeeded", before), (await app.LogInAsync(Support), (await app.RowAsync()).PasswordHash));
    }

    [Fact]
    public async Task A_decorator_that_asks_for_a_rehash_of_its_old_rows_gets_one()
    {
        await using var app = new PlainApp(new Shape().WithDecorator((inner, user, hash, typed) =>
            inner.VerifyHashedPassword(user, hash[Encoded.Length..], typed) == Failed ? Failed : SuccessRehashNeeded));
        await app.ImportAsync(user => user.PasswordHash = Encode(App.StockHash()));

        Assert.Equal("Succeeded", await app.LogInAsync());

        await app.AssertUpgradedAsync();
    }

    [Fact]
    public async Task A_decorator_that_only_passes_our_answer_on_for_its_old_rows_is_logged()
    {
        await using var app = new PlainApp(new Shape().WithDecorator(
            (inner, user, hash, typed) => inner.VerifyHashedPassword(user, hash[Encoded.Length..], typed)));
        await app.ImportAsync(user => user.PasswordHash = Encode(App.StockHash()));

        Assert.Equal("Succeeded", await app.LogInAsync());

        Assert.Contains("another string than the row's hash", Assert.Single(app.Logs("RehashLost")));
    }

    [Fact]
    public async Task Under_our_sign_in_manager_a_decorators_support_hash_is_safe_with_any_user_manager()
    {
        await using var app = new PlainApp(new Shape()
            .WithManager("neither", (_, _, typed, askBase) => askBase(typed))
            .WithDecorator((inner, user, _, typed) => TrySupport(inner, user, typed)));
        await app.ImportAsync(user => user.PasswordHash = OwnCode.Digest(Known.Password));

        await AssertSupportStoresNothingAsync(app);
    }

    [Fact]
    public async Task A_decorator_that_answers_Success_for_the_rows_own_hash_stores_nothing()
    {
        await using var app = new PlainApp(new Shape().WithDecorator(
            (inner, user, hash, typed) => inner.VerifyHashedPassword(user, hash, typed) == Failed ? Failed : Success));
        await app.ImportAsync(user => user.PasswordHash = Known.Bcrypt);

        Assert.Equal(("Succeeded", Known.Bcrypt), (await app.LogInAsync(), (await app.RowAsync()).PasswordHash));
    }

    [Fact]
    public async Task A_match_on_a_support_hash_is_not_checked_against_the_rows_newer_hash()
    {
        await using var app = new PlainApp(new Shape().WithManager(
            "override", (users, user, typed, _) => Task.FromResult(TrySupport(users.PasswordHasher, user, typed))));
        await app.ImportAsync();
        var late = await app.LoadAsync();
        await (await app.LoadAsync()).ResetPasswordAsync();

        Assert.Equal("Succeeded", await late.LogInAsync(Support));
    }

    [Fact]
    public async Task A_support_login_does_not_make_a_hasher_replace_the_owners_salt()
    {
        await using var app = new PlainApp(
            new() { After = services => services.AddScoped<IPasswordHasher<IdentityUser>, SaltInColumn>() });
        await app.ImportAsync(user =>
        {
            user.PasswordHash = OwnCode.Digest((user.PhoneNumber = "salt") + Known.Password);
            user.AccessFailedCount = 1;
        });

        Assert.Equal(("Succeeded", "Succeeded"), (await app.LogInAsync(Support), await app.LogInAsync()));
    }

    private static string Encode(string hash) => Encoded + hash;

    private static PasswordVerificationResult InOrder(
        bool triesSupportFirst, Func<PasswordVerificationResult> support, Func<PasswordVerificationResult> row)
    {
        var (first, second) = triesSupportFirst ? (support, row) : (row, support);
        return first() is var answer and not Failed ? answer : second();
    }

    private PasswordVerificationResult TrySupport(IPasswordHasher<IdentityUser> hasher, IdentityUser user, string typed)
    {
        _supportAnswers.Add(hasher.VerifyHashedPassword(user, SupportHash, typed));
        return _supportAnswers[^1];
    }

    private async Task AssertSupportStoresNothingAsync(PlainApp app)
    {
        var before = (await app.RowAsync()).PasswordHash;

        Assert.Equal("Succeeded", await app.LogInAsync(Support));

        Assert.Equal(before, (await app.RowAsync()).PasswordHash);
        Assert.Equal([Success], _supportAnswers);
    }

    /// <summary>Keeps its salt in another column, and uses our hasher only for the support account's hash.</summary>
    private sealed class SaltInColumn(PhcPasswordHasher<IdentityUser> ours) : IPasswordHasher<IdentityUser>
    {
        public string HashPassword(IdentityUser user, string password) =>
            OwnCode.Digest((user.PhoneNumber = Guid.NewGuid().ToString()) + password);

        public PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string typed) =>
            hash == OwnCode.Digest(user.PhoneNumber + typed)
                ? Success
                : ours.VerifyHashedPassword(user, SupportHash, typed);
    }
}
