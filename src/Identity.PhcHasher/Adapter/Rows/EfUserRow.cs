using System.Collections;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace Identity.PhcHasher.Adapter;

/// <summary>
/// A row in Identity's EF Core store, which by itself can neither read past the change tracker nor save less than a
/// whole row. Every save still goes through the store.
/// </summary>
internal sealed class EfUserRow<TUser>(DbContext context, IUserStore<TUser> store, TUser user, Extra extra)
    : UserRow<TUser>(store, user, extra)
    where TUser : class
{
    private PropertyValues? _stored;
    private bool _savesThroughContext;
    private bool _startsFromStored;

    protected override bool IsAsStored => Entry().State is EntityState.Unchanged or EntityState.Detached;

    // A tracked user's other columns are not written, and a concurrency check catches another count.
    public override async Task<bool> WouldUndoChangesAsync()
    {
        var isUnprotected = Entry().State == EntityState.Detached || !Versions().Any();
        return isUnprotected && await base.WouldUndoChangesAsync().ConfigureAwait(false) && HasStoredVersion();
    }

    // A store that saves in another way would write the whole stale object under the newer concurrency stamp.
    public override bool TryStartFromLastRead() =>
        _startsFromStored = _stored is not null && (_savesThroughContext || HasStoredVersion());

    public override async Task TakeStampAsync(string stamp)
    {
        await base.TakeStampAsync(stamp).ConfigureAwait(false);
        if (Entry() is { State: EntityState.Modified } entry
            && entry.Metadata.FindProperty(EfColumns.Stamp) is { } column)
        {
            if (EfColumns.HasOriginal(column))
            {
                entry.Property(column).OriginalValue = entry.Property(column).CurrentValue;
            }

            entry.Property(column).IsModified = false;
        }
    }

    public override async Task<IdentityResult> WriteAsync(WriteKind kind, Write<TUser> write)
    {
        var own = Entry();
        if (own.State is EntityState.Added or EntityState.Deleted)
        {
            // Saving it would cancel the insert or the delete that the application has begun.
            return kind == WriteKind.Upgrade
                ? IdentityResult.Failed(new IdentityError { Code = "UserNotSaved" })
                : await write(User, validate: true).ConfigureAwait(false);
        }

        var validate = !_startsFromStored && await HasEditsToValidateAsync(own).ConfigureAwait(false);
        var twin = own.State == EntityState.Detached ? FindTrackedTwin(own) : null;
        var savesTheObjectAsItIs = !_startsFromStored && twin is null;
        var isWholeRow = savesTheObjectAsItIs && (validate || IsSavedWholeByIdentity(own, kind));
        using var save = new EfSave(twin ?? own, kind, isWholeRow);
        IdentityResult? result = null;
        try
        {
            save.Begin(_startsFromStored ? _stored : own.CurrentValues);
            if (twin is not null && validate)
            {
                Copy(EfColumns.NamesOf(own), own, twin);
            }

            return result = await write((TUser)(twin ?? own).Entity, validate).ConfigureAwait(false);
        }
        finally
        {
            _savesThroughContext |= save.ReachedContext;
            if (result is not { Succeeded: true })
            {
                save.Undo();
            }
            else
            {
                if (twin is not null)
                {
                    Copy(EfColumns.ToStartFrom(own, kind).Where(MayBeUpdated), twin, own);
                }

                save.Keep();
            }
        }

        // A user that was out of date keeps its old concurrency stamp.
        bool MayBeUpdated(PropertyEntry column) => !_startsFromStored || !EfColumns.IsVersion(column.Metadata);
    }

    protected override async Task<LoginState?> ReadAsync()
    {
        var entry = context.Entry(User);
        var own = await StateOfAsync(User).ConfigureAwait(false);

        // Awaited as a plain Task: an awaiter of an EF Core type would break Assembly.GetTypes() without EF Core.
        var reading = entry.GetDatabaseValuesAsync();
        await ((Task)reading).ConfigureAwait(false);
        _stored = reading.Result;
        var isDeleted = _stored is null && entry.State is (EntityState.Unchanged or EntityState.Modified);
        if (isDeleted)
        {
            return null;
        }

        var isLockoutOff = entry.Metadata.FindProperty(EfColumns.LockoutEnabled) is { } on && _stored?[on] is false;
        return new(
            Stored(entry, EfColumns.Hash, own.Hash),
            Stored(entry, EfColumns.Stamp, own.Stamp),
            Stored(entry, EfColumns.Failures, own.Failures),
            isLockoutOff ? null : Stored(entry, EfColumns.LockoutEnd, own.LockoutEnd));
    }

    // Stock Identity saves the application's edits along with a count. Those of an untracked user cannot be seen.
    private static bool IsSavedWholeByIdentity(EntityEntry own, WriteKind kind)
    {
        var hasUnsavedEdits = own.State == EntityState.Modified;
        var isCountOfUntrackedUser = own.State == EntityState.Detached && kind == WriteKind.Count;
        return hasUnsavedEdits || isCountOfUntrackedUser || kind == WriteKind.Lockout;
    }

    private static void Copy(IEnumerable<PropertyEntry> columns, EntityEntry from, EntityEntry to)
    {
        foreach (var name in columns.Select(column => column.Metadata.Name))
        {
            to.Property(name).CurrentValue = from.Property(name).CurrentValue;
        }
    }

    private EntityEntry Entry()
    {
        // The context may be set not to detect changes by itself.
        var entry = context.Entry((object)User);
        entry.DetectChanges();
        return entry;
    }

    private IEnumerable<PropertyEntry> Versions() =>
        Entry().Properties.Where(column => EfColumns.IsVersion(column.Metadata));

    // Whether the concurrency check would let the application's object through.
    private bool HasStoredVersion() => _stored is not null && Versions().All(column =>
        StructuralComparisons.StructuralEqualityComparer.Equals(column.CurrentValue, _stored[column.Metadata]));

    // A column counts only where the store's own getter gives its value: a store may keep the hash elsewhere.
    private T Stored<T>(EntityEntry entry, string name, T own) =>
        _stored is not null && entry.Metadata.FindProperty(name) is { } column
        && Equals(entry.Property(column).CurrentValue, own)
            ? (T)_stored[column]!
            : own;

    private async Task<bool> HasEditsToValidateAsync(EntityEntry own) => own.State == EntityState.Detached
        ? await Extra.TryAsync(() => IsRenamedAsync(own), otherwise: true).ConfigureAwait(false)
        : EfColumns.HasOtherEdits(own);

    private async Task<bool> IsRenamedAsync(EntityEntry own)
    {
        if (_stored is null)
        {
            await ReadAsync().ConfigureAwait(false);
        }

        return _stored is not null
            && EfColumns.NamesOf(own).Any(name => !Equals(name.CurrentValue, _stored[name.Metadata]));
    }

    // A context tracks one object for each key, so an untracked user is saved through that one.
    private EntityEntry? FindTrackedTwin(EntityEntry own) => context.ChangeTracker.Entries().FirstOrDefault(other =>
        other.Entity is TUser && own.Metadata.FindPrimaryKey()!.Properties.All(
            key => Equals(other.Property(key.Name).CurrentValue, own.Property(key).CurrentValue)));
}
