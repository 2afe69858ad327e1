using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Adapter;

/// <summary>The hasher without a container, which has no earlier hasher but Identity's own.</summary>
internal sealed class StandaloneHasher<TUser>(PasswordHashService service) : IPasswordHasher<TUser>
    where TUser : class
{
    public string HashPassword(TUser user, string password) => service.Settings.ReadOnly
        ? new PasswordHasher<TUser>().HashPassword(user, password)
        : service.Hash(password);

    public PasswordVerificationResult VerifyHashedPassword(
        TUser user, string hashedPassword, string providedPassword) =>
        service.Verify(hashedPassword, providedPassword)
            .ForIdentity(HasherScope.MayAskToRehash(hashedPassword, providedPassword));
}
