using System.Diagnostics;

namespace Identity.PhcHasher.Adapter;

/// <summary>Whether a row's newer hash is of the password that was typed.</summary>
internal enum Recheck
{
    Matches,
    Differs,

    /// <summary>The login did not rest on the hash, or the application's hasher threw.</summary>
    CannotTell,
}

/// <param name="IsAdmitted">Whether the login stands.</param>
/// <param name="Rehash">What became of its rehash.</param>
internal sealed record Ending(bool IsAdmitted, Rehash Rehash);

/// <summary>
/// The end of a login whose password was accepted. The user was loaded before the wait for the hash, so the row is
/// read again, and <see cref="LoginRules"/> says what to do. Each round after the first follows a race.
/// </summary>
internal sealed class Settlement<TUser>(
    UserRow<TUser> row, RowUpgrade<TUser> upgrade, LoginScope scope, Func<string?, Task<Recheck>> recheck)
    where TUser : class
{
    private const int MaxRounds = 6;
    private const string RowChanged = "the row changed during the login";

    private static readonly Ending Denied = new(IsAdmitted: false, Rehash.None);

    public async Task<Ending> RunAsync(Held held)
    {
        for (var round = 0; round < MaxRounds; round++)
        {
            var read = await row.ReadChangesAsync().ConfigureAwait(false);
            switch (LoginRules.Next(held, read, scope.Settings.ReadOnly))
            {
                case LoginStep.Admit:
                    return Admitted(held.Rehash);

                case LoginStep.AdmitUnread:
                    return Admitted(held.Rehash.GiveUp("the row could not be read again"));

                case LoginStep.DenyLockedOut or LoginStep.DenyWithoutStamp:
                    return Denied;

                case LoginStep.CheckNewHash:
                    var answer = await recheck(read!.Known.Hash).ConfigureAwait(false);
                    if (answer != Recheck.Matches)
                    {
                        return answer == Recheck.CannotTell ? Admitted(held.Rehash) : Denied;
                    }

                    held = held with { State = held.State.WithHash(read.Known.Hash), Rehash = Rehash.None };
                    break;

                case LoginStep.TakeStamp:
                    await row.TakeStampAsync(read!.Known.Stamp!).ConfigureAwait(false);
                    held = held with { State = held.State.WithStamp(read.Known.Stamp) };
                    break;

                case var step and (LoginStep.SaveHash or LoginStep.SaveStamp or LoginStep.SaveStampOverChanges):
                    if (!TryChooseStart(step, held))
                    {
                        return Admitted(held.Rehash);
                    }

                    var saved = await SaveAsync(step, held).ConfigureAwait(false);
                    if (saved.Outcome != SaveOutcome.Conflict)
                    {
                        return Admitted(step == LoginStep.SaveHash ? RehashAfter(saved) : held.Rehash);
                    }

                    held = held with { HadConflict = true };
                    break;

                default:
                    throw new UnreachableException();
            }
        }

        return Admitted(held.Rehash);
    }

    private static Ending Admitted(Rehash rehash) => new(IsAdmitted: true, rehash.GiveUp(RowChanged));

    private static Rehash RehashAfter(SaveResult saved) => saved.Outcome switch
    {
        SaveOutcome.Saved => new(RehashState.Saved),
        SaveOutcome.LeftToAnotherLogin => Rehash.None,
        _ => Rehash.Lost(saved.Cause),
    };

    // After a conflict the application's object is known to be out of date, so only the last read can be saved.
    private bool TryChooseStart(LoginStep step, Held held)
    {
        var prefersLastRead = held.HadConflict || step == LoginStep.SaveStampOverChanges;
        var startsFromLastRead = prefersLastRead && row.TryStartFromLastRead();
        return startsFromLastRead || !held.HadConflict;
    }

    private Task<SaveResult> SaveAsync(LoginStep step, Held held) => step == LoginStep.SaveHash
        ? upgrade.SaveHashAsync(held.State, held.Rehash, scope.Row?.UserId)
        : upgrade.SaveStampAsync(held.State);
}
