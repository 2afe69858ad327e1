using Microsoft.AspNetCore.Identity;

namespace OwnIdentity;

/// <summary>Mixes the user's id into the password, so no other hasher can check what it stores.</summary>
public sealed class ShopHasher : IPasswordHasher<IdentityUser>
{
    public string HashPassword(IdentityUser user, string password) =>
        BCrypt.Net.BCrypt.HashPassword(password + user.Id, workFactor: 6);

    public PasswordVerificationResult VerifyHashedPassword(
        IdentityUser user, string hashedPassword, string providedPassword) =>
        BCrypt.Net.BCrypt.Verify(providedPassword + user.Id, hashedPassword)
            ? PasswordVerificationResult.Success
            : PasswordVerificationResult.Failed;
}
