using Identity.PhcHasher.Adapter;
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
        string userName, string password, bool isPersistent, bool lockoutOnFailure) => RunLoginAsync(null, async () =>
    {
        if (await UserManager.FindByNameAsync(userName).ConfigureAwait(false) is { } user)
        {
            return await PasswordSignInAsync(user, password, isPersistent, lockoutOnFailure).ConfigureAwait(false);
        }

        // The base looks again, and records Identity's metric.
        await FailAsync(password).ConfigureAwait(false);
        return await base.PasswordSignInAsync(userName, password, isPersistent, lockoutOnFailure).ConfigureAwait(false);
    });

    /// <inheritdoc/>
    public override Task<SignInResult> CheckPasswordSignInAsync(TUser user, string password, bool lockoutOnFailure) =>
        RunLoginAsync(user, async () =>
        {
            var result = await base.CheckPasswordSignInAsync(user, password, lockoutOnFailure).ConfigureAwait(false);
            if (result.IsNotAllowed)
            {
                await FailAsync(password).ConfigureAwait(false);
            }

            return result;
        });

    // From here, so that the timing floor also covers the user's lookup and the count of a failure.
    private async Task<SignInResult> RunLoginAsync(TUser? user, Func<Task<SignInResult>> login)
    {
        if (IdentityHasher<TUser>.Of(UserManager) is not { } hasher)
        {
            return await login().ConfigureAwait(false);
        }

        var row = user is null ? null : await hasher.FindRowAsync(UserManager, user).ConfigureAwait(false);
        return await hasher.ScopeFor(UserManager, row).RunAsync(login).ConfigureAwait(false);
    }

    private Task FailAsync(string password) =>
        IdentityHasher<TUser>.Of(UserManager)?.FailAsync(UserManager, password) ?? Task.CompletedTask;
}
