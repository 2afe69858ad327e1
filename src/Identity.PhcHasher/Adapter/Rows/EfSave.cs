using System.Collections;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace Identity.PhcHasher.Adapter;

/// <summary>
/// Watches one call of the store's <c>UpdateAsync</c>, which marks every column as modified. Just before the context
/// saves, it unmarks those that did not change. Afterwards it leaves the change tracker as the application had it.
/// </summary>
internal sealed class EfSave : IDisposable
{
    private readonly DbContext _context;
    private readonly EntityEntry _entry;
    private readonly WriteKind _kind;
    private readonly bool _isWholeRow;
    private readonly Dictionary<object, bool> _wasUnchanged;
    private readonly List<Column> _found;
    private List<Column> _start;
    private bool _isStale;

    public EfSave(EntityEntry entry, WriteKind kind, bool isWholeRow)
    {
        _context = entry.Context;
        _entry = entry;
        _kind = kind;
        _isWholeRow = isWholeRow;
        _wasUnchanged = _context.ChangeTracker.Entries().ToDictionary(
            other => other.Entity, other => other.State == EntityState.Unchanged, ReferenceEqualityComparer.Instance);
        _start = _found = Snapshot();
        _context.SavingChanges += OnSaving;
        _context.SavedChanges += OnSaved;
    }

    /// <summary>Whether the store called <c>SaveChanges</c>.</summary>
    public bool ReachedContext { get; private set; }

    /// <summary>Sets aside the application's edits, and takes the values that the write must start from.</summary>
    public void Begin(PropertyValues? values)
    {
        if (_isWholeRow)
        {
            // Or the validators' own query would track a second object for this row.
            if (_entry.State == EntityState.Detached)
            {
                AcceptCurrentValues();
            }

            return;
        }

        foreach (var column in values is null ? [] : EfColumns.ToStartFrom(_entry, _kind))
        {
            column.CurrentValue = values![column.Metadata.Name];
        }

        _isStale = _found.Any(column => EfColumns.IsVersion(column.Member.Metadata) && column.HasChanged);
        AcceptCurrentValues();
        _start = Snapshot();
    }

    public void Keep()
    {
        // With AutoSaveChanges off, the store marks the columns and the application saves them later.
        var isDeferred = _start.Any(column => column.Member.IsModified && !column.WasModified && !column.HasChanged);
        if (isDeferred)
        {
            MarkOnlyChanges();
        }

        // A second UpdateAsync before that save would take an unsaved concurrency stamp for the stored one.
        if (_isStale || (isDeferred && _kind == WriteKind.Upgrade))
        {
            _found.FindAll(column => EfColumns.IsVersion(column.Member.Metadata)).ForEach(column => column.Restore());
        }

        if (!_isWholeRow)
        {
            MarkEditsAgain();
            if (ReachedContext && !_wasUnchanged.ContainsKey(_entry.Entity))
            {
                UntrackNewEntities();
            }
        }
    }

    /// <summary>Or the application's next <c>SaveChanges</c> would try the write again, with its audit rows.</summary>
    public void Undo()
    {
        _found.FindAll(column => column.HasChanged).ForEach(column => column.Member.CurrentValue = column.Value);
        UntrackNewEntities();
        if (_entry.State != EntityState.Detached)
        {
            AcceptCurrentValues();
        }

        foreach (var other in _context.ChangeTracker.Entries().ToList())
        {
            if (other.State == EntityState.Modified && _wasUnchanged.GetValueOrDefault(other.Entity))
            {
                other.State = EntityState.Unchanged;
            }
        }

        MarkEditsAgain();
    }

    public void Dispose()
    {
        _context.SavingChanges -= OnSaving;
        _context.SavedChanges -= OnSaved;
    }

    private void OnSaving(object? sender, SavingChangesEventArgs arguments)
    {
        ReachedContext = true;
        MarkOnlyChanges();
    }

    private void OnSaved(object? sender, SavedChangesEventArgs arguments) => _start = Snapshot();

    private void MarkOnlyChanges()
    {
        if (!_isWholeRow)
        {
            AcceptCurrentValues();
            _start.FindAll(column => column.HasChanged).ForEach(column => column.MarkModified());
        }
    }

    private void MarkEditsAgain() =>
        _found.FindAll(column => column.WasModified).ForEach(column => column.MarkModified());

    // Setting the state to Unchanged would write the original values into the object. Attach does not.
    private void AcceptCurrentValues()
    {
        if (_entry.State != EntityState.Detached)
        {
            _entry.DetectChanges();
        }

        _context.Attach(_entry.Entity);
    }

    private void UntrackNewEntities()
    {
        // Otherwise the dependents that the application was tracking would be detached too.
        var tracker = _context.ChangeTracker;
        var timing = tracker.CascadeDeleteTiming;
        tracker.CascadeDeleteTiming = CascadeTiming.Never;
        foreach (var added in tracker.Entries().Where(other => !_wasUnchanged.ContainsKey(other.Entity)).ToList())
        {
            added.State = EntityState.Detached;
        }

        tracker.CascadeDeleteTiming = timing;
    }

    private List<Column> Snapshot() =>
        [.. _entry.Members.Where(member => member is not NavigationEntry).SelectMany(member => Column.In(member))];

    /// <summary>A property as it was at one moment.</summary>
    private sealed class Column(MemberEntry member, bool isNested)
    {
        private readonly object? _original = WithOriginal(member, isNested)?.OriginalValue;

        public MemberEntry Member { get; } = member;

        public object? Value { get; } = member.CurrentValue;

        public bool WasModified { get; } = member.IsModified;

        public bool HasChanged => !StructuralComparisons.StructuralEqualityComparer.Equals(Member.CurrentValue, Value);

        public static IEnumerable<Column> In(MemberEntry member, bool isNested = false) =>
            member is ComplexPropertyEntry { CurrentValue: not null } complex
                ? complex.Properties.Concat<MemberEntry>(complex.ComplexProperties)
                    .SelectMany(inner => In(inner, isNested: true)).Prepend(new(member, isNested))
                : [new(member, isNested)];

        public void MarkModified()
        {
            WithOriginal(Member, isNested)?.OriginalValue = _original;
            Member.IsModified = true;
        }

        public void Restore()
        {
            Member.CurrentValue = Value;
            MarkModified();
            Member.IsModified = WasModified;
        }

        private static PropertyEntry? WithOriginal(MemberEntry member, bool isNested) =>
            !isNested && member is PropertyEntry property && EfColumns.HasOriginal(property.Metadata) ? property : null;
    }
}
