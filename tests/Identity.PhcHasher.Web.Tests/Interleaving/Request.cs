using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Interleaving;

/// <summary>How a login ended.</summary>
/// <param name="Result">Null if Identity threw because the user had no security stamp.</param>
/// <param name="SessionStamp">The security stamp in the principal that it issued; null if it issued none.</param>
internal sealed record Outcome(SignInResult? Result, string? SessionStamp)
{
    public override string ToString() => Result?.ToString() ?? "threw for a null stamp";
}

/// <summary>One scope, and the user that it has loaded.</summary>
internal sealed class Request(AsyncServiceScope scope, IdentityUser user) : IAsyncDisposable
{
    public IdentityUser User => user;

    public UserManager<IdentityUser> Users => Get<UserManager<IdentityUser>>();

    public IUserStore<IdentityUser> Store => Get<IUserStore<IdentityUser>>();

    public async Task<Outcome> LogInAsync(string password)
    {
        var signIn = Get<SignInManager<IdentityUser>>();
        signIn.Context = new DefaultHttpContext { RequestServices = scope.ServiceProvider };
        var result = await UnlessStampIsNullAsync(
            () => signIn.PasswordSignInAsync(user, password, isPersistent: false, lockoutOnFailure: true));
        var principal = ((IssuedPrincipal)Get<IAuthenticationService>()).Principal;
        return new(result, principal?.FindFirstValue(signIn.Options.ClaimsIdentity.SecurityStampClaimType));
    }

    /// <summary>Saves the user as an application does. False if that was refused.</summary>
    public async Task<bool> TryUpdateAsync() =>
        await UnlessStampIsNullAsync(() => Users.UpdateAsync(user)) is { Succeeded: true };

    /// <summary>Saves past the validators, which throw on a null stamp. It changes the concurrency stamp.</summary>
    public Task<IdentityResult> SaveAsync(Action<IdentityUser> change)
    {
        change(user);
        return Store.UpdateAsync(user, default);
    }

    public async Task<IdentityResult> SaveDirectlyAsync(Action<IdentityUser> change)
    {
        change(user);
        await Get<UsersDb>().SaveChangesAsync();
        return IdentityResult.Success;
    }

    public ValueTask DisposeAsync() => scope.DisposeAsync();

    private async Task<T?> UnlessStampIsNullAsync<T>(Func<Task<T>> call)
        where T : class
    {
        try
        {
            return await call();
        }
        catch (InvalidOperationException error)
            when (user.SecurityStamp is null && error.Message == "User security stamp cannot be null.")
        {
            return null;
        }
    }

    private T Get<T>()
        where T : notnull => scope.ServiceProvider.GetRequiredService<T>();
}

/// <summary>Keeps the principal that would go into the application's cookie.</summary>
internal sealed class IssuedPrincipal : IAuthenticationService
{
    public ClaimsPrincipal? Principal { get; private set; }

    public Task SignInAsync(
        HttpContext context, string? scheme, ClaimsPrincipal principal, AuthenticationProperties? properties)
    {
        if (scheme == IdentityConstants.ApplicationScheme)
        {
            Principal = principal;
        }

        return Task.CompletedTask;
    }

    public Task<AuthenticateResult> AuthenticateAsync(HttpContext context, string? scheme) =>
        Task.FromResult(AuthenticateResult.NoResult());

    public Task ChallengeAsync(HttpContext context, string? scheme, AuthenticationProperties? properties) =>
        throw new NotSupportedException();

    public Task ForbidAsync(HttpContext context, string? scheme, AuthenticationProperties? properties) =>
        throw new NotSupportedException();

    public Task SignOutAsync(HttpContext context, string? scheme, AuthenticationProperties? properties) =>
        throw new NotSupportedException();
}
