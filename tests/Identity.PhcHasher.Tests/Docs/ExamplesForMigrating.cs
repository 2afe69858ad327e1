using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Identity.PhcHasher.Tests.Docs;

/// <summary>The C# of the pages on migrating, line for line, and what they say that it does.</summary>
public sealed class ExamplesForMigrating
{
    private static readonly string Bcrypt = BCrypt.Net.BCrypt.HashPassword("password", 4);

    [Fact]
    public void An_excluded_user_type_keeps_the_built_in_hasher()
    {
        var builder = NewBuilder();
        builder.Services.AddIdentityCore<LegacyUser>();
        builder.Services.AddPhcPasswordHasher().ExcludeUserType<LegacyUser>();
        using var provider = builder.Services.BuildServiceProvider();

        Assert.IsType<PasswordHasher<LegacyUser>>(provider.GetService<IPasswordHasher<LegacyUser>>());
    }

    [Theory]
    [InlineData(false, PasswordVerificationResult.SuccessRehashNeeded)]
    [InlineData(true, PasswordVerificationResult.Failed)]
    public void A_hasher_after_our_line_decides_first(bool isDisabled, PasswordVerificationResult expected)
    {
        var builder = NewBuilder();
        builder.Services.AddIdentityCore<Staff>();
        builder.Services.AddPhcPasswordHasher();
        builder.Services.AddScoped<IPasswordHasher<Staff>, CompanyHasher>();
        using var provider = builder.Services.BuildServiceProvider();
        var hasher = provider.GetRequiredService<IPasswordHasher<Staff>>();

        Assert.Equal(expected, hasher.VerifyHashedPassword(new() { IsDisabled = isDisabled }, Bcrypt, "password"));
    }

    [Theory]
    [InlineData("password", true)]
    [InlineData("wrong", false)]
    public void Comparing_with_Failed_accepts_a_legacy_hash(string password, bool expected)
    {
        using var provider = NewBuilder().Services.AddPhcPasswordHasher().Services.BuildServiceProvider();
        var hasher = provider.GetRequiredService<IPasswordHasher<IdentityUser>>();
        var (user, storedHash) = (new IdentityUser(), Bcrypt);

        var isRight = hasher.VerifyHashedPassword(user, storedHash, password) != PasswordVerificationResult.Failed;

        Assert.Equal(expected, isRight);
        Assert.NotEqual(PasswordVerificationResult.Success, hasher.VerifyHashedPassword(user, storedHash, password));
    }

    [Fact]
    public async Task The_override_upgrades_and_keeps_the_stamp()
    {
        using var provider = NewBuilder().Services.AddPhcPasswordHasher(options => options.UseCheapHashingForTests())
            .Services.BuildServiceProvider();
        var inMemory = new DbContextOptionsBuilder().UseSqlite("Data Source=:memory:").Options;
        using var db = new ApplicationDbContext(inMemory);
        db.Database.OpenConnection();
        db.Database.EnsureCreated();
        var user = db.Add(new IdentityUser { PasswordHash = Bcrypt, SecurityStamp = "stamp" }).Entity;
        db.SaveChanges();
        using var users = new OwnUserManager(new UserStore<IdentityUser>(db), provider);

        Assert.True(await users.CheckPasswordAsync(user, "password"));

        var row = db.Users.AsNoTracking().Single();
        Assert.Equal(("$argon2id$", "stamp"), (row.PasswordHash[..10], row.SecurityStamp));
    }

    private static WebApplicationBuilder NewBuilder()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Logging.ClearProviders();
        return builder;
    }

    internal sealed class Staff : IdentityUser
    {
        public bool IsDisabled { get; init; }
    }

    internal sealed class CompanyHasher(PhcPasswordHasher<Staff> hasher) : IPasswordHasher<Staff>
    {
        public string HashPassword(Staff user, string password) => hasher.HashPassword(user, password);

        public PasswordVerificationResult VerifyHashedPassword(Staff user, string hash, string password) =>
            user.IsDisabled ? PasswordVerificationResult.Failed : hasher.VerifyHashedPassword(user, hash, password);
    }

    private sealed class LegacyUser : IdentityUser;

    private sealed class OwnUserManager(IUserStore<IdentityUser> users, IServiceProvider services)
        : UserManager<IdentityUser>(
            users, null, services.GetService<IPasswordHasher<IdentityUser>>(), [], [], null, new(), services, null)
    {
        protected override Task<PasswordVerificationResult> VerifyPasswordAsync(
            IUserPasswordStore<IdentityUser> store, IdentityUser user, string password) =>
            this.VerifyAndUpgradePasswordAsync(store, user, password, base.VerifyPasswordAsync);
    }
}
