using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Adapter;

internal static class IdentityResults
{
    /// <summary>Whether a save failed because the row had changed since it was read.</summary>
    public static bool IsConflict<TUser>(this UserManager<TUser> users, IdentityResult? result)
        where TUser : class =>
        result?.Errors.Any(error => error.Code == users.ErrorDescriber.ConcurrencyFailure().Code) ?? false;

    /// <summary>What Identity's own <c>VerifyPasswordAsync</c> does with a hash.</summary>
    public static PasswordVerificationResult VerifyHash<TUser>(
        this UserManager<TUser> users, TUser user, string? hash, string password)
        where TUser : class => hash is null
        ? PasswordVerificationResult.Failed
        : users.PasswordHasher.VerifyHashedPassword(user, hash, password);

    public static PasswordVerificationResult ForIdentity(this VerifyResult result, bool mayRehash) =>
        result.Verdict switch
        {
            PasswordVerdict.ValidNeedsRehash when mayRehash => PasswordVerificationResult.SuccessRehashNeeded,
            PasswordVerdict.Valid or PasswordVerdict.ValidNeedsRehash => PasswordVerificationResult.Success,
            _ => PasswordVerificationResult.Failed,
        };
}
