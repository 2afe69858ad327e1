using System.Reflection;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>
/// A loaded user beside its row. Everything goes through the request's own store, since a new scope could belong to
/// another tenant, or wait on this request's transaction.
/// </summary>
internal sealed class UserRow<TUser>(IUserStore<TUser> store, TUser user)
    where TUser : class
{
    private static readonly PropertyInfo[] Columns =
    [
        .. typeof(TUser).GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(property =>
            property is { GetMethod.IsPublic: true, SetMethod.IsPublic: true }
            && property.GetIndexParameters().Length == 0
            && (property.PropertyType.IsValueType || property.PropertyType == typeof(string))),
    ];

    private readonly EfContext? _context = EfContext.Of(store);
    private object? _freshValues;

    /// <summary>The user as stored now; null if it is not, or the store cannot say.</summary>
    public async Task<TUser?> ReadAgainAsync()
    {
        try
        {
            if (_context is null)
            {
                var id = await store.GetUserIdAsync(user, default).ConfigureAwait(false);
                return await store.FindByIdAsync(id, default).ConfigureAwait(false);
            }

            _freshValues = await _context.Entry(user).GetDatabaseValuesAsync().ConfigureAwait(false);
            return _freshValues is null ? null : (TUser)EfEntry.ToObject(_freshValues);
        }
        catch (Exception error) when (error is NotImplementedException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Makes the user what was last read, if the store allows and the application has no unsaved changes.</summary>
    public bool TryAdoptFresh()
    {
        if (_freshValues is null || _context?.Entry(user) is not { HasNoChanges: true } entry)
        {
            return false;
        }

        entry.Become(_freshValues);
        return true;
    }

    /// <summary>Gives the user a stamp that is already stored, without making it a change to save.</summary>
    public async Task AdoptStampAsync(string stamp)
    {
        var entry = _context?.Entry(user);
        var wasUnchanged = entry?.IsUnchanged ?? false;
        await ((IUserSecurityStampStore<TUser>)store).SetSecurityStampAsync(user, stamp, default).ConfigureAwait(false);
        if (wasUnchanged)
        {
            entry!.AcceptCurrentValues();
        }
    }

    /// <summary>Saves without validators. A user loaded with <c>AsNoTracking</c> is saved through its tracked twin.</summary>
    public async Task<IdentityResult> SaveAsync()
    {
        if (await FindTwinAsync().ConfigureAwait(false) is not { } twin)
        {
            return await store.UpdateAsync(user, default).ConfigureAwait(false);
        }

        var undo = new UserRow<TUser>(store, twin).PrepareUndo();
        IdentityResult? result = null;
        try
        {
            _context!.Entry(twin).Become(user);
            result = await store.UpdateAsync(twin, default).ConfigureAwait(false);
            return result;
        }
        finally
        {
            if (result is { Succeeded: true })
            {
                _context!.Entry(user).Become(twin);
            }
            else
            {
                undo();
            }
        }
    }

    /// <summary>Gives an action that puts the user, and what a failed save marked as changed, back as they are now.</summary>
    public Action PrepareUndo()
    {
        var values = Array.ConvertAll(Columns, column => column.GetValue(user));
        var undoTracking = _context?.PrepareUndo(user);
        return () =>
        {
            foreach (var (column, value) in Columns.Zip(values).Where(pair => !Equals(pair.First.GetValue(user), pair.Second)))
            {
                column.SetValue(user, value);
            }

            undoTracking?.Invoke();
        };
    }

    private async Task<TUser?> FindTwinAsync()
    {
        if (_context?.Entry(user) is not { IsDetached: true })
        {
            return null;
        }

        var id = await store.GetUserIdAsync(user, default).ConfigureAwait(false);
        foreach (var other in _context.Entries().Select(entry => entry.Entity).OfType<TUser>())
        {
            if (await store.GetUserIdAsync(other, default).ConfigureAwait(false) == id)
            {
                return other;
            }
        }

        return null;
    }
}
