using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>The columns of a user that decide a login.</summary>
internal sealed class Credentials
{
    public string? Hash { get; private init; }

    public string? Stamp { get; private init; }

    public int Failures { get; private init; }

    public bool IsLockedOut { get; private init; }

    public static async Task<Credentials> ReadAsync<TUser>(
        UserManager<TUser> users, IUserPasswordStore<TUser> store, TUser user)
        where TUser : class => new()
        {
            Hash = await store.GetPasswordHashAsync(user, default).ConfigureAwait(false),
            Stamp = store is IUserSecurityStampStore<TUser> stamps
                ? await stamps.GetSecurityStampAsync(user, default).ConfigureAwait(false)
                : "",
            Failures = users.SupportsUserLockout
                ? await users.GetAccessFailedCountAsync(user).ConfigureAwait(false)
                : 0,
            IsLockedOut = users.SupportsUserLockout && await users.IsLockedOutAsync(user).ConfigureAwait(false),
        };

    public static bool AreEqual(string? first, string? second) => first is null == second is null
        && CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(first.AsSpan()), MemoryMarshal.AsBytes(second.AsSpan()));

    public bool AreSameAs(Credentials other) => AreEqual(Hash, other.Hash) && AreEqual(Stamp, other.Stamp)
        && (Failures, IsLockedOut) == (other.Failures, other.IsLockedOut);
}
