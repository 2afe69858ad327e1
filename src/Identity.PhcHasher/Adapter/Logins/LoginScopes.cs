using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Adapter;

/// <summary>How the managers open a <see cref="LoginScope"/>.</summary>
internal static class LoginScopes
{
    /// <summary>While a new password is being set, a check only confirms the current one.</summary>
    public static LoginScope ScopeFor<TUser>(this IdentityHasher<TUser> hasher, UserManager<TUser> users, LoginRow? row)
        where TUser : class => new(hasher.Service, users.ServiceProvider, row, isSignIn: !NewPasswordScope.IsOpen);

    /// <summary>Null if the manager's store gives no hash.</summary>
    public static Task<LoginRow?> FindRowAsync<TUser>(
        this IdentityHasher<TUser> hasher, UserManager<TUser> users, TUser user)
        where TUser : class => hasher.Extra.TryAsync<LoginRow?>(
        async () => new(await ((IUserPasswordStore<TUser>)Protected<TUser>.StoreOf(users))
            .GetPasswordHashAsync(user, default).ConfigureAwait(false)),
        otherwise: null);

    /// <summary>Takes a login out of the queue when its client hangs up.</summary>
    public static CancellationToken AbortedFor<TUser>(this IdentityHasher<TUser> hasher, UserManager<TUser> users)
        where TUser : class => hasher.Request.Aborted ?? (users as PhcUserManager<TUser>)?.OwnCancellation ?? default;

    /// <summary>The work of a wrong password, for a user who is unknown or may not sign in.</summary>
    public static Task FailAsync<TUser>(this IdentityHasher<TUser> hasher, UserManager<TUser> users, string password)
        where TUser : class
    {
        var scope = hasher.ScopeFor(users, new(Hash: null));
        return scope.RunAsync(async () =>
        {
            var result = await hasher.VerifyAsync(null, null, password, synchronous: false, hasher.AbortedFor(users))
                .ConfigureAwait(false);
            scope.Clock?.HasFailed = true;
            return result;
        });
    }
}
