using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Tests.Docs;

/// <summary>The walk-through's C#, line for line. <c>.ci/walkthrough</c> runs it on a real site.</summary>
internal static class ExamplesForWalkthrough
{
    public static void Register(WebApplicationBuilder builder)
    {
        builder.Services.AddScoped<IPasswordHasher<IdentityUser>, BcryptHasher>();
        builder.Services.AddPhcPasswordHasher();
    }
}

internal sealed class BcryptHasher : IPasswordHasher<IdentityUser>
{
    public string HashPassword(IdentityUser user, string password) => BCrypt.Net.BCrypt.HashPassword(password);

    public PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string password) =>
        BCrypt.Net.BCrypt.Verify(password, hash)
            ? PasswordVerificationResult.Success
            : PasswordVerificationResult.Failed;
}
