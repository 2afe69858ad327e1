using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Adapter;

/// <summary>Reaches a protected member of the framework, without reflection.</summary>
internal static class Protected
{
    /// <summary>A shallow copy.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    public static extern object CopyOf(object original);
}

/// <inheritdoc cref="Protected"/>
internal static class Protected<TUser>
    where TUser : class
{
    /// <summary>The store that a manager reads. The container could give another.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Store")]
    public static extern IUserStore<TUser> StoreOf(UserManager<TUser> manager);
}
