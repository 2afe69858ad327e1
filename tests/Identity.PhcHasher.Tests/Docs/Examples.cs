using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Tests.Docs;

/// <summary>The manual's C#, line for line. <see cref="ManualTests"/> holds the two together and runs these.</summary>
internal static class Examples
{
    public static void Register(WebApplicationBuilder builder)
    {
        builder.Services.AddDefaultIdentity<IdentityUser>().AddEntityFrameworkStores<ApplicationDbContext>();
        builder.Services.AddPhcPasswordHasher();
    }

    public static void AnswerBusy(WebApplication app)
    {
        app.UsePhcBusyResponse();
    }

    public static void SelectPolicy(WebApplicationBuilder builder)
    {
        builder.Services
            .AddPhcPasswordHasher(options => options.Policies["admin"] = policy => policy.Argon2.Iterations = 6)
            .SelectPolicy<Employee>(user => user.IsAdministrator ? "admin" : null);
    }

    public static void SelectClient(WebApplicationBuilder builder)
    {
        builder.Services.AddPhcPasswordHasher().SelectClient(http => http.Connection.ClientCertificate?.Thumbprint);
    }

    public static void Cheap(WebApplicationBuilder builder)
    {
        builder.Services.AddPhcPasswordHasher(options => options.UseCheapHashingForTests());
    }

    public static void OwnFormat(WebApplicationBuilder builder)
    {
        builder.Services.AddPhcPasswordHasher(options => options.Algorithm = "acme").AddFormat<AcmeFormat>();
    }
}

internal sealed class ApplicationDbContext(DbContextOptions options) : IdentityDbContext(options);

internal sealed record Employee(bool IsAdministrator);

internal sealed class AcmeFormat : IPasswordHashAlgorithm
{
    public string Name => "acme";

    public bool TryParse(
        string stored, [NotNullWhen(true)] out HashRecipe? recipe, [NotNullWhen(true)] out byte[]? digest)
    {
        (recipe, digest) = (null, null);
        if (stored.Split(':') is not ["acme", var rounds, var salt, var hex])
        {
            return false;
        }

        digest = Convert.FromHexString(hex);
        var count = long.Parse(rounds, CultureInfo.InvariantCulture);
        recipe = new(Convert.FromHexString(salt), digestLength: 48, [new("rounds", count)]);
        return true;
    }

    public HashCost GetCost(HashRecipe recipe) => new() { Iterations = recipe.Parameters["rounds"] };

    public void Derive(
        ReadOnlySpan<byte> password, HashRecipe recipe, Span<byte> digest, CancellationToken cancellationToken) =>
        Rfc2898DeriveBytes.Pbkdf2(
            password, recipe.Salt.Span, digest, (int)recipe.Parameters["rounds"], HashAlgorithmName.SHA384);

    // HMAC overlooks trailing NULs, so such a match must not cause a rehash.
    public bool ProvesWholePassword(ReadOnlySpan<byte> password, HashRecipe recipe) => password is not [.., 0];

    public HashRecipe CreateRecipe(ReadOnlyMemory<byte> salt) => new(salt.Span, 48, [new("rounds", 300_000)]);

    public string Write(HashRecipe recipe, ReadOnlySpan<byte> digest) =>
        $"acme:{recipe.Parameters["rounds"]}:{Convert.ToHexString(recipe.Salt.Span)}:{Convert.ToHexString(digest)}";
}
