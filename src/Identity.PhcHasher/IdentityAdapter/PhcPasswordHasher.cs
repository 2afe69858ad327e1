using Identity.PhcHasher.Diagnostics;
using Identity.PhcHasher.IdentityAdapter.Rows;
using Identity.PhcHasher.Pipeline;
using Identity.PhcHasher.Timing;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.IdentityAdapter;

internal sealed record PolicySelector<TUser>(Func<TUser, string?> Select);

/// <summary>Identity's view of <see cref="PasswordHashService"/>, and the asynchronous calls of our managers.</summary>
internal sealed class PhcPasswordHasher<TUser>(
    PasswordHashService service,
    IServiceProvider services,
    IHttpContextAccessor http,
    IEnumerable<UserTypeSetup> setups,
    PolicySelector<TUser>? selector = null)
    : IPasswordHasher<TUser>
    where TUser : class
{
    private int _hasWarned;

    public PasswordHashService Service { get; } = service;

    public UserTypeSetup? Setup { get; } = setups.LastOrDefault(setup => setup.User == typeof(TUser));

    /// <summary>How long the store takes for a failed login, which an unknown user must seem to take as well.</summary>
    public RecentDurations FailureWrites { get; } = new();

    /// <summary>Ours, also where the manager has a decorator around it. Null if it is not registered.</summary>
    public static PhcPasswordHasher<TUser>? Of(UserManager<TUser> manager) =>
        manager.PasswordHasher as PhcPasswordHasher<TUser>
        ?? manager.ServiceProvider?.GetService<PhcPasswordHasher<TUser>>();

    public string HashPassword(TUser user, string password) => PasswordChange.Current?.TakeHash(user, password)
        ?? DecoratorCall.Current?.NewHashFor(password)
        ?? Service.Hash(password, OptionsFor(user));

    public PasswordVerificationResult VerifyHashedPassword(TUser user, string hashedPassword, string providedPassword)
    {
        // An earlier hasher that calls this one would wait in the queue for itself.
        if (ReplacedHasher.IsRunning)
        {
            return PasswordVerificationResult.Failed;
        }

        var outer = DecoratorCall.Current;
        if (outer?.AnswerFor(hashedPassword) is not { } result)
        {
            var (isSignIn, aborted) = (outer?.IsSignIn ?? false, outer?.Aborted ?? default);
            var call = Begin(user, hashedPassword, providedPassword, outer?.Scope, synchronous: true, aborted);
            result = PasswordHashService.Result(VerifyAsync(hashedPassword, providedPassword, call, isSignIn));
            outer?.Record(providedPassword, result);
        }

        return result.Verdict switch
        {
            PasswordVerdict.Valid => PasswordVerificationResult.Success,
            PasswordVerdict.ValidNeedsRehash => PasswordVerificationResult.SuccessRehashNeeded,
            _ => PasswordVerificationResult.Failed,
        };
    }

    /// <summary>
    /// Every check of a password by our managers: a login, an unknown user (no row), and the current password in a
    /// change. A sign-in's failure takes the usual time, and its match brings a due new hash.
    /// </summary>
    public async Task<VerifyResult> CheckAsync(
        UserManager<TUser> manager, UserRow<TUser>? row, string? hash, string? password, bool isSignIn)
    {
        // Only a sign-in leaves the queue when the client hangs up. A new password is saved, as in stock Identity.
        var aborted = isSignIn
            ? http.HttpContext?.RequestAborted ?? (manager as PhcUserManager<TUser>)?.OwnCancellation ?? default
            : default;
        if (manager.PasswordHasher is PhcPasswordHasher<TUser> || row is null || hash is null)
        {
            return await AskAsync().ConfigureAwait(false);
        }

        // A decorator is synchronous, so an external system is asked before it is called.
        var outer = new DecoratorCall(manager.ServiceProvider, isSignIn, hash, aborted);
        if (UserExternalChecks<TUser>.AreNeededFor(hash))
        {
            outer.Prepare(password!, await AskAsync().ConfigureAwait(false));
        }

        return outer.Run(manager.PasswordHasher, row.User, password!);

        ValueTask<VerifyResult> AskAsync()
        {
            var call = Begin(row?.User, hash, password, manager.ServiceProvider, synchronous: false, aborted);
            var checks = row is null ? null : new UserExternalChecks<TUser>(services, row, password!);
            return VerifyAsync(hash, password, call with { ExternalChecks = checks }, isSignIn);
        }
    }

    // A reload may remove a policy that the selector still names. That must not lock its users out.
    public HashCallOptions? OptionsFor(TUser? user)
    {
        if (user is null || selector?.Select(user) is not { Length: > 0 } name)
        {
            return null;
        }

        if (Service.Settings.FindPolicy(name) is not null)
        {
            return new() { Policy = name };
        }

        Service.Telemetry.Logger.UnknownPolicy();
        return null;
    }

    /// <summary>For a container that was copied from the host's, whose registrations no start-up check sees.</summary>
    public void WarnOnceIfStock(IPasswordHasher<TUser> inUse)
    {
        if (inUse.GetType() == typeof(PasswordHasher<TUser>) && Setup is not { IsExcluded: true }
            && Interlocked.Exchange(ref _hasWarned, 1) == 0)
        {
            Service.Telemetry.Logger.StockHasher(typeof(TUser).Name);
        }
    }

    private Call Begin(
        TUser? user, string? hash, string? password, IServiceProvider? scope, bool synchronous, CancellationToken stop)
    {
        var call = Service.Begin(OptionsFor(user), synchronous, stop);
        if (Setup?.Earlier is null || hash is null || password is null)
        {
            return call;
        }

        scope ??= http.HttpContext?.RequestServices;
        return call with
        {
            EarlierHasher =
                new(password, (value, candidate) => ReplacedHasher.Accepts(services, scope, user!, value, candidate)),
        };
    }

    private ValueTask<VerifyResult> VerifyAsync(string? hash, string? password, Call call, bool isSignIn) => isSignIn
        ? Service.Verifier.VerifySignInAsync(hash, Password.From(password, call), call)
        : Service.Verifier.VerifyAsync(hash, Password.From(password, call), call);
}
