using System.Diagnostics;
using Identity.PhcHasher.IdentityAdapter.Rows;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>One password, checked for one user.</summary>
internal sealed class PasswordCheck<TUser>(
    UserManager<TUser> users, PhcPasswordHasher<TUser> hasher, UserRow<TUser> row, string password)
    where TUser : class
{
    /// <summary>A login: read the row, check the password, then read again and upgrade.</summary>
    public async Task<PasswordVerificationResult> SignInAsync()
    {
        var start = Stopwatch.GetTimestamp();
        var loaded = await row.BeginAsync().ConfigureAwait(false);
        var readTime = Stopwatch.GetElapsedTime(start);

        var result = await hasher.CheckAsync(users, row, loaded.Hash, password, isSignIn: true).ConfigureAwait(false);
        if (result.IsLeftToIdentity)
        {
            return PasswordVerificationResult.SuccessRehashNeeded;
        }

        var stands = result.IsMatch
            && await new SignInCompletion<TUser>(users, hasher.Service, row, loaded, MatchesAsync).RunAsync(result)
                .ConfigureAwait(false);
        (users as PhcUserManager<TUser>)?.LastFailure = stands ? null : new(row, result.IsOperatorFault, readTime);
        if (stands)
        {
            return PasswordVerificationResult.Success;
        }

        // Or the one right guess among those that a lockout overtook would be the one that fails fast.
        await hasher.Service.Verifier.WaitForFloorAsync(start, hasher.Service.Settings).ConfigureAwait(false);
        return PasswordVerificationResult.Failed;
    }

    /// <summary>The current password, while a new one is being set. It writes nothing.</summary>
    public async Task<bool> ConfirmAsync()
    {
        var hash = (await LoginState.OfAsync(row.Store, row.User).ConfigureAwait(false)).Hash;
        if (UserExternalChecks<TUser>.AreNeededFor(hash))
        {
            await row.BeginAsync().ConfigureAwait(false);
        }

        return await MatchesAsync(hash).ConfigureAwait(false);
    }

    private async Task<bool> MatchesAsync(string? hash) =>
        (await hasher.CheckAsync(users, row, hash, password, isSignIn: false).ConfigureAwait(false)).IsMatch;
}
