using System.Security.Cryptography;
using Identity.PhcHasher.IdentityAdapter.Rows;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>
/// What follows a matching password. The user was loaded before the wait in the queue, so the row is read again: a
/// lockout or a new password that arrived meanwhile denies the login. Only then is a rehash saved.
/// </summary>
/// <param name="users">The manager.</param>
/// <param name="service">For the settings and the telemetry.</param>
/// <param name="row">The user's row.</param>
/// <param name="held">The state that the login is based on.</param>
/// <param name="matchesAsync">Checks the same password against another hash.</param>
internal sealed class SignInCompletion<TUser>(
    UserManager<TUser> users,
    PasswordHashService service,
    UserRow<TUser> row,
    LoginState held,
    Func<string?, Task<bool>> matchesAsync)
    where TUser : class
{
    private const int MaxRounds = 4;
    private const string RowChanged = "the row changed during the login";

    private bool _hadConflict;
    private string _lostBecause = RowChanged;

    /// <summary>Whether the login stands.</summary>
    public async Task<bool> RunAsync(VerifyResult match)
    {
        var isDue = match.Verdict == PasswordVerdict.ValidNeedsRehash;
        for (var round = 0; round < MaxRounds; round++)
        {
            var now = await row.ReadChangesAsync().ConfigureAwait(false);
            var isOtherHash = !LoginState.AreEqual(now.Hash, held.Hash);
            if ((now.IsLockedOut && !held.IsLockedOut)
                || (isOtherHash && !await matchesAsync(now.Hash).ConfigureAwait(false)))
            {
                return false;
            }

            // Another login was first, and may have set a stamp. Any other new stamp is meant to end this session.
            if ((isOtherHash || held.Stamp is null)
                && now.Stamp is { } stamp && !LoginState.AreEqual(stamp, held.Stamp))
            {
                await row.TakeStampAsync(stamp).ConfigureAwait(false);
                held = held.With(held.Hash, stamp);
            }

            if (isOtherHash)
            {
                // That check waited too, so the row is read once more.
                (held, isDue) = (held.With(now.Hash, held.Stamp), false);
                continue;
            }

            var isUnchanged = now.IsSameAs(held);
            var startsAgain = (_hadConflict || !isUnchanged) && row.TryStartFromLastRead();
            if ((!startsAgain && (_hadConflict || row.HasNewerVersion)) || row.LastRead?.Contradicts(held) == true)
            {
                break;
            }

            // Identity throws on a null stamp, and without one nobody has a session that a new stamp could end.
            _hadConflict = false;
            if (held.Stamp is null)
            {
                await TrySaveAsync(held.Hash, NewStamp()).ConfigureAwait(false);
            }

            if (isDue && isUnchanged && !_hadConflict && await TryRehashAsync(match).ConfigureAwait(false))
            {
                service.Telemetry.RehashSaved(await LoggableIdAsync().ConfigureAwait(false), match.Format);
                return true;
            }

            if (!_hadConflict)
            {
                break;
            }
        }

        if (isDue)
        {
            service.Telemetry.RehashLost(await LoggableIdAsync().ConfigureAwait(false), match.Format, _lostBecause);
        }

        return true;
    }

    private static string NewStamp() => RandomNumberGenerator.GetString("ABCDEFGHIJKLMNOPQRSTUVWXYZ234567", 32);

    private async Task<bool> TryRehashAsync(VerifyResult match)
    {
        if (match.NewHash is not { } newHash)
        {
            _lostBecause = match.WhyNoNewHash ?? "the new hash could not be computed";
            return false;
        }

        var (oldHash, newStamp) = (held.Hash, service.Settings.RotateSecurityStamp ? NewStamp() : null);
        if (!await TrySaveAsync(newHash, newStamp).ConfigureAwait(false))
        {
            return false;
        }

        // MySQL outside strict mode cuts a value to its column without an error, which would lock the user out.
        int? width = null;
        for (var round = 0; round < MaxRounds; round++)
        {
            if (await row.ReadAsync().ConfigureAwait(false) is not { Hash: { } stored }
                || stored.Length >= newHash.Length
                || !LoginState.AreEqual(stored, newHash[..stored.Length]))
            {
                break;
            }

            if (_hadConflict)
            {
                row.TryStartFromLastRead();
            }

            width = stored.Length;
            await TrySaveAsync(oldHash, null).ConfigureAwait(false);
        }

        (_hadConflict, _lostBecause) = (false, $"the column holds {width} of its {newHash.Length} characters");
        return width is null;
    }

    // No error of the store fails the login.
    private async Task<bool> TrySaveAsync(string? hash, string? newStamp)
    {
        var saved = row.User;
        try
        {
            var result = await row.WriteAsync(WriteKind.Upgrade, async (target, validate) =>
            {
                await SetAsync(saved = target, hash, newStamp).ConfigureAwait(false);
                return await SaveAsync(target, validate).ConfigureAwait(false);
            }).ConfigureAwait(false);
            _hadConflict = users.IsConflict(result);
            if (!result.Succeeded)
            {
                _lostBecause = _hadConflict ? RowChanged : string.Join(", ", result.Errors.Select(error => error.Code));
                return false;
            }
        }
        catch (Exception error)
        {
            _lostBecause = error.GetType().Name;
            return false;
        }

        if (saved != row.User)
        {
            await SetAsync(row.User, hash, newStamp).ConfigureAwait(false);
        }

        held = held.With(hash, newStamp ?? held.Stamp);
        return true;
    }

    private async Task SetAsync(TUser target, string? hash, string? newStamp)
    {
        await ((IUserPasswordStore<TUser>)row.Store).SetPasswordHashAsync(target, hash, default).ConfigureAwait(false);
        if (newStamp is not null && row.Store is IUserSecurityStampStore<TUser> stamps)
        {
            await stamps.SetSecurityStampAsync(target, newStamp, default).ConfigureAwait(false);
        }
    }

    private Task<IdentityResult> SaveAsync(TUser target, bool validate) =>
        users is PhcUserManager<TUser> ours ? ours.SaveAsync(target, validate)
        : validate ? users.UpdateAsync(target)
        : row.Store.UpdateAsync(target, default);

    // An imported id can be any text, and must not forge log lines.
    private async Task<string> LoggableIdAsync()
    {
        var id = await row.Store.GetUserIdAsync(row.User, default).ConfigureAwait(false);
        return string.Concat((id ?? "").Select(character => char.IsControl(character) ? '?' : character));
    }
}
