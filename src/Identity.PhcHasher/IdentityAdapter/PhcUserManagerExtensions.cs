using Identity.PhcHasher;
using Identity.PhcHasher.IdentityAdapter;
using Identity.PhcHasher.IdentityAdapter.Rows;
using Identity.PhcHasher.Timing;

namespace Microsoft.AspNetCore.Identity;

/// <summary>For a user manager that cannot derive from <see cref="PhcUserManager{TUser}"/>.</summary>
public static class PhcUserManagerExtensions
{
    /// <summary>
    /// The whole body of a <c>VerifyPasswordAsync</c> override. It awaits the hash, and saves a due rehash itself,
    /// without changing the security stamp or validating the user. So it answers <c>Success</c> or <c>Failed</c>,
    /// unless another hasher has replaced ours.
    /// </summary>
    /// <typeparam name="TUser">The user type.</typeparam>
    /// <param name="manager">The manager.</param>
    /// <param name="store">The store.</param>
    /// <param name="user">The user.</param>
    /// <param name="password">The password.</param>
    /// <exception cref="InvalidOperationException"><c>AddPhcPasswordHasher</c> was not called.</exception>
    /// <exception cref="PasswordHasherBusyException">The hashing queue is full.</exception>
    public static Task<PasswordVerificationResult> VerifyAndUpgradePasswordAsync<TUser>(
        this UserManager<TUser> manager, IUserPasswordStore<TUser> store, TUser user, string password)
        where TUser : class
    {
        ArgumentNullException.ThrowIfNull(manager);
        ArgumentNullException.ThrowIfNull(store);
        ArgumentNullException.ThrowIfNull(user);
        var hasher = PhcPasswordHasher<TUser>.Of(manager) ?? throw new InvalidOperationException(
            "VerifyAndUpgradePasswordAsync needs AddPhcPasswordHasher(), and a manager that passes its "
            + "IServiceProvider to the base constructor.");
        return DeferredWait.RunAsync(async () =>
        {
            var row = UserRow<TUser>.Of(manager, store, user);
            var check = new PasswordCheck<TUser>(manager, hasher, row, password);
            return PasswordChange.Current is null ? await check.SignInAsync().ConfigureAwait(false)
                : await check.ConfirmAsync().ConfigureAwait(false) ? PasswordVerificationResult.Success
                : PasswordVerificationResult.Failed;
        });
    }
}
