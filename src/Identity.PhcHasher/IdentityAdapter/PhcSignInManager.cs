using System.Diagnostics;
using Identity.PhcHasher.IdentityAdapter;
using Identity.PhcHasher.Timing;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher;

/// <summary>
/// Takes the place of the stock <see cref="SignInManager{TUser}"/>: a login for an unknown or unconfirmed user waits
/// and takes as long as a wrong password. Derive an application's own manager from it.
/// </summary>
/// <typeparam name="TUser">The user type.</typeparam>
public class PhcSignInManager<TUser> : SignInManager<TUser>
    where TUser : class
{
    /// <inheritdoc cref="SignInManager{TUser}.SignInManager"/>
    public PhcSignInManager(
        UserManager<TUser> userManager,
        IHttpContextAccessor contextAccessor,
        IUserClaimsPrincipalFactory<TUser> claimsFactory,
        IOptions<IdentityOptions> optionsAccessor,
        ILogger<SignInManager<TUser>> logger,
        IAuthenticationSchemeProvider schemes,
        IUserConfirmation<TUser> confirmation)
        : base(userManager, contextAccessor, claimsFactory, optionsAccessor, logger, schemes, confirmation)
    {
    }

    /// <inheritdoc/>
    public override Task<SignInResult> PasswordSignInAsync(
        string userName, string password, bool isPersistent, bool lockoutOnFailure) =>
        DeferredWait.RunAsync(() => SignInByNameAsync(userName, password, isPersistent, lockoutOnFailure));

    /// <inheritdoc/>
    public override Task<SignInResult> CheckPasswordSignInAsync(TUser user, string password, bool lockoutOnFailure) =>
        DeferredWait.RunAsync(() => CheckAsync(user, password, lockoutOnFailure));

    private async Task<SignInResult> SignInByNameAsync(
        string userName, string password, bool isPersistent, bool lockoutOnFailure)
    {
        if (await UserManager.FindByNameAsync(userName).ConfigureAwait(false) is { } user)
        {
            return await PasswordSignInAsync(user, password, isPersistent, lockoutOnFailure).ConfigureAwait(false);
        }

        // The base looks again and records Identity's metric, in about the time that the count's write takes.
        await SpendHashAsync(password).ConfigureAwait(false);
        var start = Stopwatch.GetTimestamp();
        var result = await base.PasswordSignInAsync(userName, password, isPersistent, lockoutOnFailure)
            .ConfigureAwait(false);
        await SpendWriteAsync(lockoutOnFailure, Stopwatch.GetElapsedTime(start)).ConfigureAwait(false);
        return result;
    }

    private async Task<SignInResult> CheckAsync(TUser user, string password, bool lockoutOnFailure)
    {
        var result = await base.CheckPasswordSignInAsync(user, password, lockoutOnFailure).ConfigureAwait(false);
        if (result.IsNotAllowed)
        {
            await SpendHashAsync(password).ConfigureAwait(false);
            await SpendWriteAsync(lockoutOnFailure, TimeSpan.Zero).ConfigureAwait(false);
        }

        return result;
    }

    private async Task SpendHashAsync(string password)
    {
        if (PhcPasswordHasher<TUser>.Of(UserManager) is { } hasher)
        {
            await hasher.CheckAsync(UserManager, null, null, password, isSignIn: true).ConfigureAwait(false);
        }
    }

    // On the real clock: an application's fake one would never let the login end.
    private Task SpendWriteAsync(bool lockoutOnFailure, TimeSpan spent) =>
        lockoutOnFailure && PhcPasswordHasher<TUser>.Of(UserManager)?.FailureWrites.Median - spent
            is { Ticks: > 0 } rest
            ? Task.Delay(rest)
            : Task.CompletedTask;
}
