using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter;

internal static class IdentityResults
{
    /// <summary>Whether a save failed because the row had changed since it was read.</summary>
    public static bool IsConflict<TUser>(this UserManager<TUser> users, IdentityResult? result)
        where TUser : class =>
        result?.Errors.Any(error => error.Code == users.ErrorDescriber.ConcurrencyFailure().Code) ?? false;
}
