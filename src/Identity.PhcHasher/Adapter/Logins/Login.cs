using Microsoft.AspNetCore.Identity;
using static Microsoft.AspNetCore.Identity.PasswordVerificationResult;

namespace Identity.PhcHasher.Adapter;

/// <summary>The application's own <c>VerifyPasswordAsync</c>, bound to one user and one password.</summary>
/// <param name="AskAsync">Calls it.</param>
/// <param name="IsStock">Whether it is Identity's, which only passes the row's hash to the manager's hasher.</param>
internal sealed record Decider(Func<Task<PasswordVerificationResult>> AskAsync, bool IsStock);

/// <summary>A login that has failed, for the count that may follow.</summary>
/// <param name="Login">The login.</param>
/// <param name="IsUntested">Whether the right password would have failed too, because nothing could test it.</param>
internal sealed record FailedLogin<TUser>(Login<TUser> Login, bool IsUntested)
    where TUser : class;

/// <summary>One password, checked for one user, from top to bottom.</summary>
internal sealed class Login<TUser>(
    UserManager<TUser> users, IdentityHasher<TUser> hasher, UserRow<TUser> row, string password)
    where TUser : class
{
    public UserRow<TUser> Row => row;

    private bool IsDecorated => users.PasswordHasher is not IdentityHasher<TUser>;

    public async Task<PasswordVerificationResult> RunAsync(Decider decider)
    {
        var hash = (await row.OwnStateAsync().ConfigureAwait(false)).Hash;
        var scope = hasher.ScopeFor(users, await RowWithAsync(hash).ConfigureAwait(false));
        return await scope.RunAsync(async () =>
        {
            // A confirmation reads the row only to keep a locked-out user's password from an external system.
            if (scope.IsSignIn || scope.Row!.ExternalChecks is not null)
            {
                await row.BeginAsync().ConfigureAwait(false);
            }

            // The application decides. On the way it may ask our hasher.
            var decision = await DecideAsync(scope, decider).ConfigureAwait(false);
            if (scope.IsSignIn)
            {
                return End(scope, await AfterDecisionAsync(scope, decider, decision).ConfigureAwait(false));
            }

            // The current password, while a new one is being set. Nothing is written.
            return decision == Failed ? Failed : Success;
        }).ConfigureAwait(false);
    }

    /// <summary>
    /// After a failure: whether the row has a newer hash of this password. A user who was loaded long ago, as in a
    /// Blazor circuit, then typed the right one.
    /// </summary>
    public async Task<bool> IsRightForAsync(LoginState now) => !LoginState.AreEqual(now.Hash, row.Loaded.Hash)
        && await hasher.Extra.TryAsync(() => RecheckAsync(now.Hash), Recheck.CannotTell).ConfigureAwait(false)
            == Recheck.Matches;

    private async Task<PasswordVerificationResult> AfterDecisionAsync(
        LoginScope scope, Decider decider, PasswordVerificationResult decision)
    {
        if (decision == Failed)
        {
            return Failed;
        }

        var rehash = new RehashMaker<TUser>(users, row.User, password, scope, hasher.Extra)
            .After(decision, decider.IsStock);
        if (rehash.State == RehashState.LeftToIdentity)
        {
            return SuccessRehashNeeded;
        }

        var ownStamp = (await row.OwnStateAsync().ConfigureAwait(false)).Stamp;

        // A new local hash says nothing about a password that a directory accepted.
        var restsOnTheHash = decider.IsStock || scope.AnswerForRow is { Result.IsMatch: true };
        Func<string?, Task<Recheck>> recheck = restsOnTheHash ? RecheckAsync : _ => Task.FromResult(Recheck.CannotTell);
        var ending = await new Settlement<TUser>(row, new(users, hasher, row), scope, recheck)
            .RunAsync(new(row.Loaded, rehash) { OwnStamp = ownStamp }).ConfigureAwait(false);
        if (!ending.IsAdmitted)
        {
            return Failed;
        }

        Report(scope, ending.Rehash);
        return scope.Settings.ReadOnly ? decision : Success;
    }

    private async Task<Recheck> RecheckAsync(string? newerHash)
    {
        var newer = await RowWithAsync(newerHash).ConfigureAwait(false);
        var scope = new LoginScope(hasher.Service, users.ServiceProvider, newer, isSignIn: false);
        Decider decider = new(() => Task.FromResult(users.VerifyHash(row.User, newerHash, password)), IsStock: true);
        try
        {
            var decision = await scope.RunAsync(() => DecideAsync(scope, decider)).ConfigureAwait(false);
            return decision == Failed ? Recheck.Differs : Recheck.Matches;
        }
        catch (Exception error) when (error is not PasswordHasherBusyException)
        {
            // A decorator may throw on a hash that Identity would not have given it.
            hasher.Extra.Log(error);
            return Recheck.CannotTell;
        }
    }

    private async Task<LoginRow> RowWithAsync(string? hash) => new(hash)
    {
        MayBeEncoded = IsDecorated && !hasher.Service.Inspect(hash).IsReadable,
        IsOursToDecide = !IsDecorated
            && hasher.Extra.Try(() => users is PhcUserManager<TUser> { HasOwnCheck: false }, otherwise: false),
        UserId = await row.FindIdAsync().ConfigureAwait(false),
        ExternalChecks = UserExternalChecks<TUser>.AreNeededFor(hash)
            ? text => new UserExternalChecks<TUser>(hasher.Services, row, text)
            : null,
    };

    // A hasher is synchronous. Where its question is known, the answer is awaited first, so that no thread blocks.
    private async Task<PasswordVerificationResult> DecideAsync(LoginScope scope, Decider decider)
    {
        var hash = scope.Row!.Hash;
        var isExternal = scope.Row.ExternalChecks is not null;

        // For a null hash Identity asks no hasher, but the failure must still do a hash's work.
        var isQuestionKnown = decider.IsStock && (!IsDecorated || isExternal || hash is null);
        if (isQuestionKnown)
        {
            // Only a login leaves the queue when the client hangs up. A new password is saved, as in stock Identity.
            var aborted = scope.IsSignIn ? hasher.AbortedFor(users) : default;
            var result = await hasher.VerifyAsync(row.User, hash, password, synchronous: false, aborted)
                .ConfigureAwait(false);
            scope.Answers.Add(new(hash, password, result) { StandsForAnyText = isExternal });
        }

        return await decider.AskAsync().ConfigureAwait(false);
    }

    private void Report(LoginScope scope, Rehash rehash)
    {
        var format = scope.AnswerForRow?.Result.Format ?? "unknown";
        if (rehash.State == RehashState.Saved)
        {
            hasher.Service.Telemetry.RehashSaved(scope.Row?.UserId, format);
        }
        else if (rehash.Cause is { } cause)
        {
            hasher.Service.Telemetry.RehashLost(scope.Row?.UserId, format, cause);
        }
    }

    // A denied login waits too, or the one right guess among those that a lockout overtook would fail fast.
    private PasswordVerificationResult End(LoginScope scope, PasswordVerificationResult result)
    {
        var isUntested = scope.AnswerForRow is { Result.IsOperatorFault: true };
        scope.Clock!.HasFailed = result == Failed;
        (users as PhcUserManager<TUser>)?.LastFailure = result == Failed ? new(this, isUntested) : null;
        return result;
    }
}
