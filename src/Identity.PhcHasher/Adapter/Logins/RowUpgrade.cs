using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Adapter;

internal enum SaveOutcome
{
    Saved,

    /// <summary>The row had changed since it was read.</summary>
    Conflict,

    /// <summary>The column cut the new hash, and the old one was put back.</summary>
    Cut,

    /// <summary>A validator, the store or the database refused.</summary>
    Refused,

    /// <summary>Nothing was written, because another login is replacing the same hash.</summary>
    LeftToAnotherLogin,
}

/// <param name="Outcome">How a save ended.</param>
/// <param name="Cause">Why it was cut or refused. Safe to log.</param>
internal sealed record SaveResult(SaveOutcome Outcome, string Cause = "");

/// <summary>What a successful login writes: a due hash, and a stamp for a row without one. No error fails it.</summary>
internal sealed class RowUpgrade<TUser>(UserManager<TUser> users, IdentityHasher<TUser> hasher, UserRow<TUser> row)
    where TUser : class
{
    private const int MaxRepairs = 4;

    public async Task<SaveResult> SaveStampAsync(LoginState held) =>
        (await WriteAsync(held.Hash, LoginStamp.After(null)).ConfigureAwait(false)).Result;

    /// <summary>The hash and its stamp are one write, so that a waiting login sees both or neither.</summary>
    public async Task<SaveResult> SaveHashAsync(LoginState held, Rehash rehash, string? userId)
    {
        var needsStamp = held.Stamp is null || hasher.Settings.RotateSecurityStamp;
        var newStamp = needsStamp ? LoginStamp.After(held.Stamp) : null;

        // Of two logins at once, one leaves the rehash to the other, unless it would then miss that one's new stamp.
        var mayLeaveIt = !row.SavesAtOnce && !rehash.IsRequested && !needsStamp;
        var claimant = mayLeaveIt ? userId : null;
        if (claimant is not null && !hasher.RecentRehashes.TryClaim(claimant, held.Hash))
        {
            return new(SaveOutcome.LeftToAnotherLogin);
        }

        var written = await WriteAsync(rehash.Hash, newStamp).ConfigureAwait(false);
        var result = written.Result.Outcome switch
        {
            SaveOutcome.Saved => await RepairIfCutAsync(held.Hash, rehash.Hash!).ConfigureAwait(false),
            SaveOutcome.Refused => await AfterRefusalAsync(held, rehash, written).ConfigureAwait(false),
            _ => written.Result,
        };
        if (claimant is not null && result.Outcome != SaveOutcome.Saved)
        {
            hasher.RecentRehashes.Release(claimant, held.Hash);
        }

        return result;
    }

    // A store that saves later still has the old hash, which may be empty, and so also a start of the new one.
    private static bool IsCut(string stored, string newHash, string? oldHash) => stored.Length < newHash.Length
        && LoginState.AreEqual(stored, newHash[..stored.Length])
        && !LoginState.AreEqual(stored, oldHash);

    private async Task<SaveResult> AfterRefusalAsync(LoginState held, Rehash rehash, Written refused)
    {
        if (refused.HasEdits && rehash.IsRequested)
        {
            // As in Identity, unsaved edits keep the hash that they need, since a later save may write them.
            var stamp = held.Stamp is null ? LoginStamp.After(null) : null;
            await hasher.Extra.TryAsync(() => SetAsync(row.User, rehash.Hash, stamp)).ConfigureAwait(false);
            return refused.Result;
        }

        var stampAlone = held.Stamp is null ? await SaveStampAsync(held).ConfigureAwait(false) : null;
        return stampAlone is { Outcome: SaveOutcome.Conflict } ? stampAlone : refused.Result;
    }

    // MySQL outside strict mode cuts a value to its column without an error, which would lock the user out.
    private async Task<SaveResult> RepairIfCutAsync(string? oldHash, string newHash)
    {
        var result = new SaveResult(SaveOutcome.Saved);
        for (var round = 0; round < MaxRepairs; round++)
        {
            var read = await row.TryReadAsync().ConfigureAwait(false);
            if (read?.Hash is not { } stored || !IsCut(stored, newHash, oldHash))
            {
                break;
            }

            // Still cut after a repair, which has thus lost a race.
            if (round > 0)
            {
                row.TryStartFromLastRead();
            }

            result = new(SaveOutcome.Cut, $"the column holds {stored.Length} of its {newHash.Length} characters");
            await WriteAsync(oldHash, newStamp: null).ConfigureAwait(false);
        }

        return result;
    }

    private async Task<Written> WriteAsync(string? hash, string? newStamp)
    {
        var saved = row.User;
        var hasEdits = false;
        try
        {
            var result = await row.WriteAsync(WriteKind.Upgrade, async (target, validate) =>
            {
                saved = target;
                hasEdits = validate;
                await SetAsync(target, hash, newStamp).ConfigureAwait(false);
                return await UpdateAsync(target, validate).ConfigureAwait(false);
            }).ConfigureAwait(false);
            if (!result.Succeeded)
            {
                var outcome = users.IsConflict(result) ? SaveOutcome.Conflict : SaveOutcome.Refused;
                return new(new(outcome, string.Join(", ", result.Errors.Select(error => error.Code))), hasEdits);
            }
        }
        catch (Exception error)
        {
            return new(new(SaveOutcome.Refused, error.GetType().Name), hasEdits);
        }

        if (saved != row.User)
        {
            await hasher.Extra.TryAsync(() => SetAsync(row.User, hash, newStamp)).ConfigureAwait(false);
        }

        return new(new(SaveOutcome.Saved), hasEdits);
    }

    private async Task SetAsync(TUser target, string? hash, string? newStamp)
    {
        await ((IUserPasswordStore<TUser>)row.Store).SetPasswordHashAsync(target, hash, default).ConfigureAwait(false);
        if (newStamp is not null && row.Store is IUserSecurityStampStore<TUser> stamps)
        {
            await stamps.SetSecurityStampAsync(target, newStamp, default).ConfigureAwait(false);
        }
    }

    private Task<IdentityResult> UpdateAsync(TUser target, bool validate) => users switch
    {
        PhcUserManager<TUser> ours => ours.SaveAsync(target, validate),
        _ when validate => users.UpdateAsync(target),
        _ => row.Store.UpdateAsync(target, default),
    };

    /// <param name="Result">How the write ended.</param>
    /// <param name="HasEdits">Whether the application's own edits went with it.</param>
    private sealed record Written(SaveResult Result, bool HasEdits);
}
