using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter.Rows;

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

/// <summary>
/// The stored row behind the application's user object. Everything goes through the request's own store, since a new
/// scope could belong to another tenant, or wait on this request's transaction.
/// </summary>
internal abstract class UserRow<TUser>(IUserStore<TUser> store, TUser user)
    where TUser : class
{
    private LoginState? _loaded;
    private LoginState? _known;

    public IUserStore<TUser> Store { get; } = store;

    public TUser User { get; } = user;

    /// <summary>The last read, which a cache may have answered. Null if the store could not read the user.</summary>
    public LoginState? LastRead { get; private set; }

    /// <summary>Whether some column was saved since the user was loaded, in a store that may not check that.</summary>
    public virtual bool HasNewerVersion => false;

    /// <summary>Whether the object is itself a read of the kind that <see cref="ReadAsync"/> makes.</summary>
    protected virtual bool IsAsStored => false;

    public static UserRow<TUser> Of(UserManager<TUser> users, IUserStore<TUser> store, TUser user) =>
        EfStores.RowOf(store, user) ?? new StoreUserRow<TUser>(users, store, user);

    /// <summary>Before the wait for a hash. Gives the state of the application's object.</summary>
    public async Task<LoginState> BeginAsync()
    {
        _known = _loaded = await LoginState.OfAsync(Store, User).ConfigureAwait(false);
        LastRead = IsAsStored ? _known : await ReadAsync().ConfigureAwait(false);
        return _known;
    }

    /// <summary>
    /// The state at the beginning, with every change since. Only a difference between two reads is a change, so a
    /// stale cache or an unsaved edit is not one.
    /// </summary>
    public async Task<LoginState> ReadChangesAsync()
    {
        var now = await ReadAsync().ConfigureAwait(false);
        if (LastRead is { } before)
        {
            // A deleted user has no password.
            now ??= before.With(null, before.Stamp);
            _known = _known!.WithChanges(before, now);
        }

        LastRead = now;
        return _known!;
    }

    /// <summary>Whether saving the application's object could undo a change that was made during the wait.</summary>
    public virtual async Task<bool> WouldUndoChangesAsync()
    {
        var now = await ReadChangesAsync().ConfigureAwait(false);
        return !now.IsSameAs(_loaded!) && !now.IsSameAs(await LoginState.OfAsync(Store, User).ConfigureAwait(false));
    }

    /// <summary>
    /// Makes the next write start from the last read, if that is safe. The application's object stays out of date, so
    /// saving it fails as in stock Identity.
    /// </summary>
    public abstract bool TryStartFromLastRead();

    /// <summary>Gives the application's object a stamp that is already stored, for its cookie.</summary>
    public virtual Task TakeStampAsync(string stamp) =>
        ((IUserSecurityStampStore<TUser>)Store).SetSecurityStampAsync(User, stamp, default);

    public abstract Task<IdentityResult> WriteAsync(WriteKind kind, Write<TUser> write);

    /// <summary>The state in the store now, or null if there is none to read.</summary>
    public abstract Task<LoginState?> ReadAsync();
}
