using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Adapter;

internal enum WriteKind
{
    /// <summary>A new hash or a first stamp, where stock Identity might write nothing.</summary>
    Upgrade,

    /// <summary>Counting a failure, or resetting the count.</summary>
    Count,

    /// <summary>Setting the lockout end.</summary>
    Lockout,
}

/// <summary>Changes an object and saves it through the store.</summary>
/// <param name="target">The application's user, or the object that is saved in its place.</param>
/// <param name="validate">Whether it has edits by the application, which must pass the user validators.</param>
internal delegate Task<IdentityResult> Write<in TUser>(TUser target, bool validate);

/// <summary>A row that was read again.</summary>
/// <param name="Known">The user as it was loaded, with every change that was read since.</param>
/// <param name="Last">The read itself, which a cache may have answered. Null if the store has no such user.</param>
/// <param name="HasNewerVersion">Whether the row was saved since, in a store that may not check that.</param>
internal sealed record RowRead(LoginState Known, LoginState? Last, bool HasNewerVersion = false);

/// <summary>
/// The stored row behind the application's user object. Everything goes through the request's own store, since a new
/// scope could belong to another tenant, or wait on this request's transaction.
/// </summary>
internal abstract class UserRow<TUser>(IUserStore<TUser> store, TUser user, Extra extra)
    where TUser : class
{
    private LoginState? _lastRead;

    public Extra Extra { get; } = extra;

    public IUserStore<TUser> Store { get; } = store;

    public TUser User { get; } = user;

    /// <summary>The state of the application's object at <see cref="BeginAsync"/>.</summary>
    public LoginState Loaded { get; private set; } = LoginState.Unknown;

    /// <summary>That state, with every change that was read since.</summary>
    public LoginState Known { get; private set; } = LoginState.Unknown;

    /// <summary>Whether a write is known to reach the database, and show a conflict, before it returns.</summary>
    public bool SavesAtOnce { get; init; }

    /// <summary>Whether some column was saved since the user was loaded, in a store that may not check that.</summary>
    protected virtual bool HasNewerVersion => false;

    /// <summary>Whether the object is itself a read of the kind that <see cref="ReadAsync"/> makes.</summary>
    protected virtual bool IsAsStored => false;

    public static UserRow<TUser> Of(UserManager<TUser> users, IUserStore<TUser> store, TUser user) =>
        EfStores.RowOf(store, user, Extra.Of(users)) ?? new StoreUserRow<TUser>(users, store, user);

    /// <summary>Before the wait for a hash.</summary>
    public async Task BeginAsync()
    {
        Known = Loaded = await OwnStateAsync().ConfigureAwait(false);
        var first = Extra.Try(() => IsAsStored, false) ? Loaded : await TryReadAsync().ConfigureAwait(false);

        // A stamp that follows the loaded one cannot come from a stale cache, so the next read shows it as a change.
        _lastRead = LoginStamp.Follows(first?.Stamp, Loaded.Stamp) ? Loaded : first;
    }

    /// <summary>
    /// Reads the row again and updates <see cref="Known"/>; null if the read failed. Only a difference between two
    /// reads is a change, so a stale cache or an unsaved edit is not one.
    /// </summary>
    public Task<RowRead?> ReadChangesAsync() => Extra.TryAsync<RowRead?>(
        async () =>
        {
            var now = await ReadAsync().ConfigureAwait(false);
            if (_lastRead is { } before)
            {
                // A deleted user has no password.
                now ??= before.WithHash(null);
                Known = Known.WithChanges(before, now);
            }

            _lastRead = now;
            return new(Known, now, HasNewerVersion);
        },
        otherwise: null);

    /// <summary>The state of the application's object. A manager that only asks a directory may keep no hash.</summary>
    public Task<LoginState> OwnStateAsync() =>
        Extra.TryAsync(() => StateOfAsync(User), LoginState.Unknown);

    /// <summary>The state in the store now, or null if there is none or the read failed.</summary>
    public Task<LoginState?> TryReadAsync() => Extra.TryAsync(ReadAsync, null);

    public Task<string?> FindIdAsync() =>
        Extra.TryAsync<string?>(async () => await Store.GetUserIdAsync(User, default).ConfigureAwait(false), null);

    /// <summary>Whether saving the application's object could undo a change that was made during the wait.</summary>
    public virtual async Task<bool> WouldUndoChangesAsync() =>
        await ReadChangesAsync().ConfigureAwait(false) is { Known: var now }
        && !now.IsSameAs(Loaded)
        && !now.IsSameAs(await OwnStateAsync().ConfigureAwait(false));

    /// <summary>
    /// Makes the next write start from the last read, if that is safe. The application's object stays out of date, so
    /// saving it fails as in stock Identity.
    /// </summary>
    public abstract bool TryStartFromLastRead();

    /// <summary>Gives the application's object a stamp that is already stored, for its cookie.</summary>
    public virtual Task TakeStampAsync(string stamp) =>
        Extra.TryAsync(() => ((IUserSecurityStampStore<TUser>)Store).SetSecurityStampAsync(User, stamp, default));

    public abstract Task<IdentityResult> WriteAsync(WriteKind kind, Write<TUser> write);

    protected Task<LoginState> StateOfAsync(TUser version) => LoginState.OfAsync(Store, version, Extra);

    /// <summary>The state in the store now, or null if there is none to read.</summary>
    protected abstract Task<LoginState?> ReadAsync();
}
