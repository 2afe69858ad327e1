using System.ComponentModel;
using Identity.PhcHasher;
using Identity.PhcHasher.Adapter;

namespace Microsoft.AspNetCore.Identity;

/// <summary>For a user manager that cannot derive from <see cref="PhcUserManager{TUser}"/>.</summary>
public static class PhcUserManagerExtensions
{
    /// <summary>
    /// The whole body of a <c>VerifyPasswordAsync</c> override. The base method decides. If it asks for a rehash by
    /// our hasher, this saves it without changing the security stamp or validating the user, and answers
    /// <c>Success</c>.
    /// </summary>
    /// <typeparam name="TUser">The user type.</typeparam>
    /// <param name="manager">The manager.</param>
    /// <param name="store">The store.</param>
    /// <param name="user">The user.</param>
    /// <param name="password">The password.</param>
    /// <param name="verify"><c>base.VerifyPasswordAsync</c>.</param>
    /// <exception cref="InvalidOperationException"><c>AddPhcPasswordHasher</c> was not called.</exception>
    /// <exception cref="PasswordHasherBusyException">The hashing queue is full.</exception>
    public static Task<PasswordVerificationResult> VerifyAndUpgradePasswordAsync<TUser>(
        this UserManager<TUser> manager,
        IUserPasswordStore<TUser> store,
        TUser user,
        string password,
        Func<IUserPasswordStore<TUser>, TUser, string, Task<PasswordVerificationResult>> verify)
        where TUser : class
    {
        ArgumentNullException.ThrowIfNull(verify);
        ArgumentNullException.ThrowIfNull(manager);
        var isStock = Extra.Of(manager).Try(() => verify.Method.DeclaringType == typeof(UserManager<TUser>), false);
        return manager.VerifyAsync(store, user, password, new(() => verify(store, user, password), isStock));
    }

    /// <summary>
    /// Use the overload that takes <c>base.VerifyPasswordAsync</c>. This one never calls the base method, so it skips
    /// whatever a framework's manager checks there, and logs an error if there is such a check.
    /// </summary>
    /// <typeparam name="TUser">The user type.</typeparam>
    /// <param name="manager">The manager.</param>
    /// <param name="store">The store.</param>
    /// <param name="user">The user.</param>
    /// <param name="password">The password.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Task<PasswordVerificationResult> VerifyAndUpgradePasswordAsync<TUser>(
        this UserManager<TUser> manager, IUserPasswordStore<TUser> store, TUser user, string password)
        where TUser : class
    {
        ArgumentNullException.ThrowIfNull(manager);
        IdentityHasher<TUser>.Of(manager)?.WarnOnceIfOverrideIsSkipped(manager.GetType());
        return manager.VerifyAsync(store, user, password, new(AsIdentityAsync, IsStock: true));

        async Task<PasswordVerificationResult> AsIdentityAsync() =>
            manager.VerifyHash(user, await store.GetPasswordHashAsync(user, default).ConfigureAwait(false), password);
    }

    internal static Task<PasswordVerificationResult> VerifyAsync<TUser>(
        this UserManager<TUser> manager, IUserPasswordStore<TUser> store, TUser user, string password, Decider decider)
        where TUser : class
    {
        ArgumentNullException.ThrowIfNull(store);
        ArgumentNullException.ThrowIfNull(user);
        var hasher = IdentityHasher<TUser>.Of(manager) ?? throw new InvalidOperationException(
            "VerifyAndUpgradePasswordAsync needs AddPhcPasswordHasher(), and a manager that passes its "
            + "IServiceProvider to the base constructor.");
        return new Login<TUser>(manager, hasher, UserRow<TUser>.Of(manager, store, user), password).RunAsync(decider);
    }
}
