using System.Reflection;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>Calls EF Core's public API by name.</summary>
internal static class Reflected
{
    public static object Get(this object target, string property) => target.Call("get_" + property, [])!;

    public static object? Call(this object target, string method, Type[] types, params object[] arguments) =>
        (target.GetType().GetMethod(method, genericParameterCount: 0, types)
            ?? throw new MissingMethodException(target.GetType().Name, method))
        .Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null);
}
