namespace Identity.PhcHasher.Adapter;

/// <summary>The earlier hasher of a user type is running. It may call our hasher, or check another user.</summary>
/// <param name="service">The service.</param>
/// <param name="services">The services that it came from.</param>
/// <param name="userType">The user type.</param>
/// <param name="storedHash">The hash that it is asked about; null while it makes a new one.</param>
internal sealed class EarlierHasherScope(
    PasswordHashService service, IServiceProvider services, Type userType, string? storedHash)
    : HasherScope(service, services)
{
    private readonly Type _userType = userType;
    private readonly string? _storedHash = storedHash;

    /// <summary>Whether that hasher is the caller of ours, directly or through the hasher of another type.</summary>
    public static bool IsCaller(Type userType) => Open.TakeWhile(scope => scope is EarlierHasherScope)
        .Any(scope => ((EarlierHasherScope)scope)._userType == userType);

    /// <summary>Whether a check of this hash has led back to itself.</summary>
    public static bool IsChecking(string? hash) =>
        Open.OfType<EarlierHasherScope>().Any(scope => LoginState.AreEqual(scope._storedHash, hash));
}
