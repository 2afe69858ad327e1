using System.Reflection;
using Identity.PhcHasher.Tests.Support;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Tests.DependencyInjection;

public sealed class ConstructedHasherTests
{
    [Fact]
    public void It_reads_the_stock_hashers_hashes_and_writes_the_default()
    {
        var hasher = new PhcPasswordHasher<IdentityUser>();
        var stock = new PasswordHasher<IdentityUser>().HashPassword(new(), "password");

        var hash = hasher.HashPassword(new(), "password");

        Assert.StartsWith("$argon2id$v=19$m=65536,t=3,p=1$", hash);
        Assert.Equal(PasswordVerificationResult.Success, hasher.VerifyHashedPassword(new(), hash, "password"));
        Assert.Equal(PasswordVerificationResult.Failed, hasher.VerifyHashedPassword(new(), hash, "other"));
        Assert.Equal(
            PasswordVerificationResult.SuccessRehashNeeded, hasher.VerifyHashedPassword(new(), stock, "password"));
    }

    [Theory]
    [InlineData(false, "$argon2id$v=19$m=8,")]
    [InlineData(true, "AQAAAA")]
    public void It_takes_options(bool isReadOnly, string prefix)
    {
        var options = new PhcPasswordHasherOptions { ReadOnly = isReadOnly };
        options.UseCheapHashingForTests();

        Assert.StartsWith(prefix, new PhcPasswordHasher<string>(options).HashPassword("user", "password"));
    }

    [Fact]
    public void All_instances_share_one_queue()
    {
        object[] hashers =
            [new PhcPasswordHasher<string>(), new PhcPasswordHasher<Uri>(), new PhcPasswordHasher<string>(new())];

        Assert.Single(hashers.Select(hasher => ((PasswordHashService)FieldOf(FieldOf(hasher))).Queue).Distinct());
    }

    [Fact]
    public void One_from_the_container_has_the_applications_settings()
    {
        using var app = new App(App.Peppered);
        var hasher = app.Services.GetRequiredService<PhcPasswordHasher<IdentityUser>>();

        var hash = hasher.HashPassword(new(), "password");

        Assert.StartsWith("$pep1-argon2id$v=19$m=64,", hash);
        Assert.Equal(PasswordVerificationResult.Success, hasher.VerifyHashedPassword(new(), hash, "password"));
    }

    private static object FieldOf(object owner) =>
        Assert.Single(owner.GetType().GetFields(BindingFlags.Instance | BindingFlags.NonPublic)).GetValue(owner);
}
