using Microsoft.AspNetCore.Identity;
using static Microsoft.AspNetCore.Identity.PasswordVerificationResult;

namespace Identity.PhcHasher.Adapter;

/// <summary>
/// Decides whether an accepted password may be stored, and gets its hash from the manager's hasher, as Identity would.
/// </summary>
internal sealed class RehashMaker<TUser>(
    UserManager<TUser> users, TUser user, string password, LoginScope scope, Extra extra)
    where TUser : class
{
    /// <param name="decision">What the application answered.</param>
    /// <param name="isStock">Whether its manager passes the typed text to the hasher as it is.</param>
    public Rehash After(PasswordVerificationResult decision, bool isStock)
    {
        // Under ReadOnly the earlier hasher writes, so Identity saves what it asks for.
        if (scope.Settings.ReadOnly)
        {
            return Rehash.None;
        }

        if (scope.AnswerForRow is not { Result.Verdict: PasswordVerdict.ValidNeedsRehash } ours)
        {
            return decision == SuccessRehashNeeded ? Requested() : Rehash.None;
        }

        if (scope.IsRows(ours.Hash))
        {
            return decision == SuccessRehashNeeded ? ForOurAnswer(ours, isStock) : Rehash.None;
        }

        // A decorator asked about another string than the row's, and so got only Success from us.
        return decision == SuccessRehashNeeded ? Requested() : IfEveryHashIsEncoded(ours, isStock);
    }

    // Where our hasher asked for none, the application's own code did. That means what it means to Identity.
    private Rehash Requested() => Make() with { IsRequested = true };

    private Rehash ForOurAnswer(Answer ours, bool isStock)
    {
        if (ours.Result.IsRehashRequested)
        {
            // The earlier hasher's changes must not be saved without a new hash, so Identity tries, and may throw.
            var requested = Requested();
            return requested.State == RehashState.Lost ? new(RehashState.LeftToIdentity) : requested;
        }

        // A decorator that changes the text can do so for the new hash too. A manager has no such second chance.
        return isStock || ours.IsOf(password)
            ? Make()
            : Rehash.Lost("VerifyPasswordAsync checks another text than the typed password");
    }

    // If the decorator changes our new hash too, that string was the row's hash, decoded. The decorator is then asked
    // again, gets our whole answer, and has the last word.
    private Rehash IfEveryHashIsEncoded(Answer ours, bool isStock)
    {
        if (!extra.Try(ChangesOurNewHash, otherwise: false))
        {
            return Rehash.Lost("the application's hasher matched another string than the row's hash");
        }

        scope.TakeForRows(ours.Hash!);
        var decision = extra.Try(() => users.VerifyHash(user, scope.Row!.Hash, password), otherwise: Success);
        return decision == SuccessRehashNeeded ? ForOurAnswer(ours, isStock) : Rehash.None;
    }

    // For a copy of the user: a hasher may set a salt or clear a column, and this hash is not stored.
    private bool ChangesOurNewHash()
    {
        var (theirs, ours) = HashFor((TUser)Protected.CopyOf(user));
        return ours is not null && !LoginState.AreEqual(theirs, ours);
    }

    private Rehash Make()
    {
        try
        {
            var (theirs, ours) = HashFor(user);
            return ours is null ? new(RehashState.LeftToIdentity) : new(RehashState.Ready) { Hash = theirs };
        }
        catch (Exception error)
        {
            return Rehash.Lost(scope.AnswerForRow?.Result.WhyNoNewHash ?? error.GetType().Name);
        }
    }

    // What the manager's hasher returns, and what ours gave to it, if it was asked.
    private (string Theirs, string? Ours) HashFor(TUser target)
    {
        scope.Answers.NewHash = null;
        var theirs = users.PasswordHasher.HashPassword(target, password);
        return (theirs, scope.Answers.NewHash);
    }
}
