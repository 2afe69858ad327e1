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

    /// <summary>Null for a store of another kind, or one that keeps its users as entities of another type.</summary>
    public static EfContext? Of(object store, object user) =>
        ContextProperties.GetOrAdd(store.GetType(), FindContextProperty)?.GetValue(store) is { } context
        && Maps(context, user.GetType())
            ? new(context)
            : null;

    public EfEntry Entry(object entity) => new(context.Call("Entry", [typeof(object)], entity)!);

    public List<EfEntry> Entries() =>
    [
        .. ((IEnumerable)context.Get("ChangeTracker").Call("Entries", [])!).Cast<object>()
            .Select(entry => new EfEntry(entry)),
    ];

    // The store attaches the user, and marks as modified all that it can reach from there.
    public Action PrepareUndo(object user)
    {
        var before = Entries().Append(Entry(user)).Select(entry => entry.PrepareUndo()).ToList();
        return () => before.ForEach(undo => undo());
    }

    // The method has its body in the interface, so the model's own type does not list it.
    private static bool Maps(object context, Type entity) => context.GetType().GetMethod("get_Model")!.ReturnType
        .GetMethod("FindRuntimeEntityType", [typeof(Type)])!.Invoke(context.Get("Model"), [entity]) is not null;

    private static PropertyInfo? FindContextProperty(Type store) => store.GetProperties()
        .FirstOrDefault(property => property.Name == "Context" && IsDbContext(property.PropertyType));

    private static bool IsDbContext(Type? type) =>
        type is not null && (type.FullName == "Microsoft.EntityFrameworkCore.DbContext" || IsDbContext(type.BaseType));
}
