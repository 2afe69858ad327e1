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

    private readonly EfContext? _context = EfContext.Of(store, user);
    private object? _freshValues;

    public bool IsInEfCore => _context is not null;

    public bool HasTrackedEdits => _context?.Entry(user) is { HasNoChanges: false };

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

    /// <summary>For a user whose edits nothing tracks: whether its name or email is not the stored one.</summary>
    public async Task<bool> IsRenamedAsync() =>
        _context?.Entry(user) is not { IsDetached: false }
        && await ReadAgainAsync().ConfigureAwait(false) is { } fresh
        && await NamesOfAsync(fresh).ConfigureAwait(false) != await NamesOfAsync(user).ConfigureAwait(false);

    /// <summary>Makes the user what was last read, if the store allows it and no tracked edit would be lost.</summary>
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

    /// <summary>Saves without validators. An <c>AsNoTracking</c> user is saved through its tracked twin.</summary>
    public async Task<IdentityResult> SaveAsync()
    {
        if (await FindTwinAsync().ConfigureAwait(false) is not { } twin)
        {
            return await store.UpdateAsync(user, default).ConfigureAwait(false);
        }

        var undo = new UserRow<TUser>(store, twin).PrepareUndo();
        var edits = Differences(ValuesOf(twin), (TUser)_context!.Entry(twin).Original);
        IdentityResult? result = null;
        try
        {
            _context.Entry(twin).Become(user);
            result = await store.UpdateAsync(twin, default).ConfigureAwait(false);
            return result;
        }
        finally
        {
            if (result is { Succeeded: true })
            {
                _context.Entry(user).Become(twin);

                // The application's edits of the twin are still its own to save.
                edits.ForEach(edit => edit.Column.SetValue(twin, edit.Value));
            }
            else
            {
                undo();
            }
        }
    }

    /// <summary>Gives an action that puts back the user, and whatever a failed save marked as changed.</summary>
    public Action PrepareUndo()
    {
        var values = ValuesOf(user);
        var undoTracking = _context?.PrepareUndo(user);
        return () =>
        {
            Differences(values, user).ForEach(old => old.Column.SetValue(user, old.Value));
            undoTracking?.Invoke();
        };
    }

    private static object?[] ValuesOf(TUser version) => Array.ConvertAll(Columns, column => column.GetValue(version));

    private static List<(PropertyInfo Column, object? Value)> Differences(object?[] values, TUser from) =>
        [.. Columns.Zip(values).Where(pair => !Equals(pair.First.GetValue(from), pair.Second))];

    private async Task<(string? Name, string? Email)> NamesOfAsync(TUser version) => (
        await store.GetUserNameAsync(version, default).ConfigureAwait(false),
        store is IUserEmailStore<TUser> emails
            ? await emails.GetEmailAsync(version, default).ConfigureAwait(false)
            : null);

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
