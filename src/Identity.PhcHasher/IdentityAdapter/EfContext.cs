using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>
/// The <c>DbContext</c> of an EF Core user store. Identity's interfaces can neither read past EF's cache nor undo a
/// failed save, and this package does not depend on EF Core, so it calls that public API by name.
/// </summary>
internal sealed class EfContext(object context)
{
    private static readonly ConcurrentDictionary<Type, PropertyInfo?> ContextProperties = new();

    /// <summary>Null for a store of another kind.</summary>
    public static EfContext? Of(object store) =>
        ContextProperties.GetOrAdd(store.GetType(), FindContextProperty)?.GetValue(store) is { } context ? new(context) : null;

    public EfEntry Entry(object entity) => new(context.Call("Entry", [typeof(object)], entity)!);

    public List<EfEntry> Entries() =>
    [
        .. ((IEnumerable)context.Get("ChangeTracker").Call("Entries", [])!).Cast<object>().Select(entry => new EfEntry(entry)),
    ];

    // The store attaches the user, and marks as modified all that it can reach from there.
    public Action PrepareUndo(object user)
    {
        var before = Entries().Append(Entry(user)).Select(entry => entry.PrepareUndo()).ToList();
        return () => before.ForEach(undo => undo());
    }

    private static PropertyInfo? FindContextProperty(Type store) =>
        store.GetProperties().FirstOrDefault(property => property.Name == "Context" && IsDbContext(property.PropertyType));

    private static bool IsDbContext(Type? type) =>
        type is not null && (type.FullName == "Microsoft.EntityFrameworkCore.DbContext" || IsDbContext(type.BaseType));
}

/// <summary>An <c>EntityEntry</c>.</summary>
internal sealed class EfEntry(object entry)
{
    public object Entity => entry.Get("Entity");

    public bool IsDetached => State.ToString() == "Detached";

    public bool IsUnchanged => State.ToString() == "Unchanged";

    public bool HasNoChanges => IsDetached || IsUnchanged;

    private object State
    {
        get => entry.Get("State");
        set => entry.Call("set_State", [value.GetType()], value);
    }

    public static object ToObject(object values) => values.Call("ToObject", [])!;

    public async Task<object?> GetDatabaseValuesAsync()
    {
        var reading = (Task)entry.Call("GetDatabaseValuesAsync", [typeof(CancellationToken)], CancellationToken.None)!;
        await reading.ConfigureAwait(false);
        return reading.Call("get_Result", []);
    }

    /// <summary>Takes the values of an entity or a <c>PropertyValues</c>, as if they had just been loaded.</summary>
    public void Become(object source)
    {
        var state = State;
        SetValues("CurrentValues", source);
        if (!IsDetached)
        {
            SetValues("OriginalValues", source);
            State = state;
        }
    }

    public void AcceptCurrentValues()
    {
        SetValues("OriginalValues", Entity);
        State = Enum.Parse(State.GetType(), "Unchanged");
    }

    public Action PrepareUndo()
    {
        var (state, hadNoChanges) = (State, HasNoChanges);
        return () =>
        {
            if (hadNoChanges && !State.Equals(state))
            {
                // Going to Unchanged restores the original values, and those may have been overwritten as well.
                SetValues("OriginalValues", Entity);
                State = state;
            }
        };
    }

    private void SetValues(string side, object source)
    {
        var values = entry.Get(side);
        var valuesType = entry.GetType().GetMethod("get_CurrentValues")!.ReturnType;
        values.Call("SetValues", [valuesType.IsInstanceOfType(source) ? valuesType : typeof(object)], source);
    }
}

file static class Reflected
{
    public static object Get(this object target, string property) => target.Call("get_" + property, [])!;

    public static object? Call(this object target, string method, Type[] types, params object[] arguments) =>
        (target.GetType().GetMethod(method, genericParameterCount: 0, types)
            ?? throw new MissingMethodException(target.GetType().Name, method))
        .Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null);
}
