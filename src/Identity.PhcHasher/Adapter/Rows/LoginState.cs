using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Adapter;

/// <summary>The columns of a user that decide a login. The lockout end is null where lockout is off.</summary>
internal sealed class LoginState(string? hash, string? stamp, int failures, DateTimeOffset? lockoutEnd)
{
    public static LoginState Unknown { get; } = new(null, "", 0, null);

    public string? Hash { get; } = hash;

    public string? Stamp { get; } = stamp;

    public int Failures { get; } = failures;

    public DateTimeOffset? LockoutEnd { get; } = lockoutEnd;

    // On the real clock, as in Identity.
    public bool IsLockedOut => LockoutEnd >= DateTimeOffset.UtcNow;

    /// <summary>Identity reads only the hash for a check, so the other members of a store may be stubs.</summary>
    public static async Task<LoginState> OfAsync<TUser>(IUserStore<TUser> store, TUser user, Extra extra)
        where TUser : class
    {
        var hash = store is IUserPasswordStore<TUser> passwords
            ? await passwords.GetPasswordHashAsync(user, default).ConfigureAwait(false)
            : null;
        var stamp = store is IUserSecurityStampStore<TUser> stamps
            ? await extra.TryAsync(() => stamps.GetSecurityStampAsync(user, default), "").ConfigureAwait(false)
            : "";
        if (store is not IUserLockoutStore<TUser> lockout)
        {
            return new(hash, stamp, 0, null);
        }

        return new(
            hash,
            stamp,
            await extra.TryAsync(() => lockout.GetAccessFailedCountAsync(user, default), 0).ConfigureAwait(false),
            await extra.TryAsync(LockoutEndAsync, null).ConfigureAwait(false));

        async Task<DateTimeOffset?> LockoutEndAsync() =>
            await lockout.GetLockoutEnabledAsync(user, default).ConfigureAwait(false)
                ? await lockout.GetLockoutEndDateAsync(user, default).ConfigureAwait(false)
                : null;
    }

    public static bool AreEqual(string? first, string? second) => first is null == second is null
        && CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(first.AsSpan()), MemoryMarshal.AsBytes(second.AsSpan()));

    public bool HasSameCountAs(LoginState other) => Failures == other.Failures && LockoutEnd == other.LockoutEnd;

    public bool IsSameAs(LoginState other) =>
        AreEqual(Hash, other.Hash) && AreEqual(Stamp, other.Stamp) && HasSameCountAs(other);

    /// <summary>Whether this read shows another hash, stamp or lockout. What it lacks is not held against it.</summary>
    public bool Contradicts(LoginState other) => !AreEqual(Hash ?? other.Hash, other.Hash)
        || !AreEqual(Stamp ?? other.Stamp, other.Stamp)
        || (IsLockedOut && !other.IsLockedOut);

    /// <summary>This state with what changed between two reads, and nothing else from them.</summary>
    public LoginState WithChanges(LoginState before, LoginState after) => new(
        AreEqual(before.Hash, after.Hash) ? Hash : after.Hash,
        AreEqual(before.Stamp, after.Stamp) ? Stamp : after.Stamp,
        before.Failures == after.Failures ? Failures : after.Failures,
        before.LockoutEnd == after.LockoutEnd ? LockoutEnd : after.LockoutEnd);

    public LoginState WithHash(string? newHash) => new(newHash, Stamp, Failures, LockoutEnd);

    public LoginState WithStamp(string? newStamp) => new(Hash, newStamp, Failures, LockoutEnd);
}
