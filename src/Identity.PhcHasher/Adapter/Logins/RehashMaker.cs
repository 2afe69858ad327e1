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
    private const string OtherText = "the application checks another text than the typed password";

    /// <param name="decision">What the application answered.</param>
    /// <param name="isStock">Whether its manager passes the typed text to the hasher as it is.</param>
    public Rehash After(PasswordVerificationResult decision, bool isStock)
    {
        // Under ReadOnly the earlier hasher writes, so Identity saves what it asks for.
        if (scope.Settings.ReadOnly)
        {
            return Rehash.None;
        }

        var ours = scope.AnswerForRow is { Result.Verdict: PasswordVerdict.ValidNeedsRehash } due ? due : null;
        var wasWithheld = ours is not null && !scope.IsRows(ours.Hash);
        if (decision == SuccessRehashNeeded)
        {
            return ours is null || wasWithheld ? Requested() : ForOurAnswer(ours, isStock);
        }

        return wasWithheld ? IfEveryHashIsEncoded(ours!, isStock) : Rehash.None;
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

        if (ours.IsOf(password))
        {
            return Make();
        }

        // A decorator may change the text, if it also does so for the new hash. A manager has no such second chance.
        var made = isStock ? Make() : Rehash.Lost(OtherText);
        return LoginState.AreEqual(scope.Answers.NewHash?.Password, password) ? Rehash.Lost(OtherText) : made;
    }

    // A decorator asked about another string than the row's, and got Success. If it changes our new hash too, that
    // string was the row's hash, decoded. It is then asked again, gets our whole answer, and has the last word.
    private Rehash IfEveryHashIsEncoded(Answer ours, bool isStock)
    {
        var made = ForOurAnswer(ours, isStock);
        var isEncoded = made.State == RehashState.Ready && !LoginState.AreEqual(made.Hash, scope.Answers.NewHash?.Hash);
        if (!isEncoded)
        {
            return Rehash.None;
        }

        scope.TakeForRows(ours.Hash!);
        var decision = extra.Try(() => users.VerifyHash(user, scope.Row!.Hash, password), otherwise: Success);
        return decision == SuccessRehashNeeded ? made : Rehash.None;
    }

    private Rehash Make()
    {
        try
        {
            scope.Answers.NewHash = null;
            var hash = users.PasswordHasher.HashPassword(user, password);
            var cameFromOurHasher = scope.Answers.NewHash is not null;
            return cameFromOurHasher ? new(RehashState.Ready) { Hash = hash } : new(RehashState.LeftToIdentity);
        }
        catch (Exception error)
        {
            return Rehash.Lost(scope.AnswerForRow?.Result.WhyNoNewHash ?? error.GetType().Name);
        }
    }
}
