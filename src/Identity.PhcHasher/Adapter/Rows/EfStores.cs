using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;

namespace Identity.PhcHasher.Adapter;

/// <summary>
/// The only way into the code that uses EF Core. That reference is for compiling alone, so the code may run only for a
/// store that derives from Identity's EF Core stores, in at least the version that we compile against.
/// </summary>
internal static class EfStores
{
    private const string Namespace = "Microsoft.AspNetCore.Identity.EntityFrameworkCore";
    private const int LowestVersion = 8;

    /// <summary>Null for a store of another kind. Under Native AOT, that is every store.</summary>
    public static UserRow<TUser>? RowOf<TUser>(IUserStore<TUser> store, TUser user, Extra extra)
        where TUser : class =>
        RuntimeFeature.IsDynamicCodeSupported && IsEfStore(store.GetType()) ? Create(store, user, extra) : null;

    private static bool IsEfStore(Type? type) =>
        type?.Namespace == Namespace && type.Assembly.GetName() is { Name: Namespace } assembly
            ? assembly.Version?.Major >= LowestVersion
            : type is not null && IsEfStore(type.BaseType);

    // Not inlined, or compiling the caller would load EF Core.
    [MethodImpl(MethodImplOptions.NoInlining)]
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2075",
        Justification = "The trimmer warns only where EF Core is absent. Otherwise it keeps these properties.")]
    private static UserRow<TUser>? Create<TUser>(IUserStore<TUser> store, TUser user, Extra extra)
        where TUser : class
    {
        // The two stores declare these in generic classes, with no interface that a cast could reach.
        var withRoles = typeof(UserStore);
        var without = typeof(UserOnlyStore<IdentityUser>);
        var context = (DbContext?)(ValueOf(store, withRoles.GetProperty(nameof(UserStore.Context))!)
            ?? ValueOf(store, without.GetProperty(nameof(UserStore.Context))!));
        var autoSaves = ValueOf(store, withRoles.GetProperty(nameof(UserStore.AutoSaveChanges))!)
            ?? ValueOf(store, without.GetProperty(nameof(UserStore.AutoSaveChanges))!);
        return context?.Model.FindRuntimeEntityType(user.GetType()) is null
            ? null
            : new EfUserRow<TUser>(context, store, user, extra) { SavesAtOnce = autoSaves is true };
    }

    private static object? ValueOf(object store, PropertyInfo property)
    {
        for (var type = store.GetType(); type is not null; type = type.BaseType)
        {
            if (type.HasSameMetadataDefinitionAs(property.DeclaringType!))
            {
                return ((PropertyInfo)type.GetMemberWithSameMetadataDefinitionAs(property)).GetValue(store);
            }
        }

        return null;
    }
}
