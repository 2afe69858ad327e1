using System.Security.Cryptography;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>
/// What follows a matching password. The user was loaded before the wait in the queue, so the row is read again: a
/// lockout or a reset that landed meanwhile denies the login. Only then is a rehash saved, on the row as it was loaded.
/// </summary>
internal sealed class SignInCompletion<TUser>(
    UserManager<TUser> users,
    PasswordHashService service,
    IUserPasswordStore<TUser> store,
    TUser user,
    Func<Func<Task>, Task<IdentityResult>> saveAsync)
    where TUser : class
{
    private const int MaxRounds = 3;
    private const string Conflict = "the row changed during the login";

    private readonly UserRow<TUser> _row = new(store, user);
    private string _lostBecause = Conflict;

    private enum News
    {
        None,
        SignedOut,
        Rehashed,
        Denied,
    }

    /// <summary>Whether the login stands.</summary>
    public async Task<bool> RunAsync(Credentials loaded, string password, VerifyResult match, CancellationToken aborted)
    {
        var isDue = match.Verdict == PasswordVerdict.ValidNeedsRehash;
        var news = News.None;
        for (var round = 0; round < MaxRounds && _lostBecause == Conflict; round++)
        {
            news = await CatchUpAsync(loaded, password, afterConflict: round > 0, aborted).ConfigureAwait(false);
            if (news != News.None)
            {
                break;
            }

            if (await TryEnsureStampAsync().ConfigureAwait(false)
                && (!isDue || await TryRehashAsync(loaded.Hash!, match).ConfigureAwait(false)))
            {
                return true;
            }

            loaded = await ReadAsync(user).ConfigureAwait(false);
        }

        if (isDue && news is not (News.Rehashed or News.Denied))
        {
            service.Telemetry.RehashLost(await LoggableIdAsync().ConfigureAwait(false), match.Format, _lostBecause);
        }

        if (news == News.Denied)
        {
            return false;
        }

        await TryEnsureStampAsync().ConfigureAwait(false);
        return true;
    }

    private async Task<News> CatchUpAsync(
        Credentials then, string password, bool afterConflict, CancellationToken aborted)
    {
        if (await _row.ReadAgainAsync().ConfigureAwait(false) is not { } fresh)
        {
            return News.None;
        }

        var now = await ReadAsync(fresh).ConfigureAwait(false);
        var isOtherHash = !Credentials.AreEqual(now.Hash, then.Hash);
        var isOtherStamp = !Credentials.AreEqual(now.Stamp, then.Stamp);
        if (now.IsLockedOut && !then.IsLockedOut)
        {
            return News.Denied;
        }

        // A new hash with a new stamp is a new password, unless this one matches it too.
        if (isOtherHash && isOtherStamp
            && !(await service.VerifyAsync(now.Hash, password, null, aborted).ConfigureAwait(false)).IsMatch)
        {
            return News.Denied;
        }

        if (!isOtherHash && !(isOtherStamp && then.Stamp is null))
        {
            // Some other column was edited. With no failure count to reset, no race that Identity relies on is undone.
            if (afterConflict && !isOtherStamp && (then.Failures, now.Failures) == (0, 0))
            {
                _row.TryAdoptFresh();
            }

            return isOtherStamp ? News.SignedOut : News.None;
        }

        // With a changed failure count the row stays stale, so that resetting the count fails as in stock Identity.
        if (!(now.Failures == then.Failures && _row.TryAdoptFresh()) && isOtherStamp && now.Stamp is not null)
        {
            await _row.AdoptStampAsync(now.Stamp).ConfigureAwait(false);
        }

        return isOtherHash ? News.Rehashed : News.None;
    }

    // Identity throws on a null stamp, and without one nobody has a session that a new stamp could end.
    private async Task<bool> TryEnsureStampAsync() =>
        (await ReadAsync(user).ConfigureAwait(false)).Stamp is not null
        || await TrySaveAsync(SetNewStampAsync).ConfigureAwait(false);

    private async Task<bool> TryRehashAsync(string oldHash, VerifyResult match)
    {
        _lostBecause = "the new hash could not be computed";
        var rotateStamp = service.Settings.RotateSecurityStamp;
        if (match.NewHash is not { } newHash
            || !await TrySaveAsync(() => SetHashAsync(newHash, rotateStamp)).ConfigureAwait(false))
        {
            return false;
        }

        // MySQL outside strict mode cuts a value to its column without an error, which would lock the user out.
        if (await _row.ReadAgainAsync().ConfigureAwait(false) is { } fresh
            && (await ReadAsync(fresh).ConfigureAwait(false)).Hash is { } stored
            && stored.Length < newHash.Length
            && Credentials.AreEqual(stored, newHash[..stored.Length]))
        {
            await TrySaveAsync(() => SetHashAsync(oldHash, rotateStamp: false)).ConfigureAwait(false);
            _lostBecause = $"the column holds {stored.Length} of its {newHash.Length} characters";
            return false;
        }

        service.Telemetry.RehashSaved(await LoggableIdAsync().ConfigureAwait(false), match.Format);
        return true;
    }

    private async Task<bool> TrySaveAsync(Func<Task> change)
    {
        try
        {
            var result = await saveAsync(change).ConfigureAwait(false);
            _lostBecause = users.IsConflict(result) ? Conflict : string.Join(", ", result.Errors.Select(e => e.Code));
            return result.Succeeded;
        }
        catch (Exception error)
        {
            _lostBecause = error.GetType().Name;
            return false;
        }
    }

    private async Task SetHashAsync(string hash, bool rotateStamp)
    {
        await store.SetPasswordHashAsync(user, hash, default).ConfigureAwait(false);
        if (rotateStamp)
        {
            await SetNewStampAsync().ConfigureAwait(false);
        }
    }

    private Task SetNewStampAsync() => (store as IUserSecurityStampStore<TUser>)?.SetSecurityStampAsync(
        user, RandomNumberGenerator.GetString("ABCDEFGHIJKLMNOPQRSTUVWXYZ234567", 32), default) ?? Task.CompletedTask;

    private Task<Credentials> ReadAsync(TUser version) => Credentials.ReadAsync(users, store, version);

    // An imported id can be any text, and must not forge log lines.
    private async Task<string> LoggableIdAsync()
    {
        var id = await store.GetUserIdAsync(user, default).ConfigureAwait(false);
        return string.Concat((id ?? "").Select(character => char.IsControl(character) ? '?' : character));
    }
}
