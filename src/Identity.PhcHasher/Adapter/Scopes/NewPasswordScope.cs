namespace Identity.PhcHasher.Adapter;

/// <summary>
/// Our manager creates a user, or adds, changes or resets a password. Identity hashes that password synchronously, in
/// a private method, but awaits the password validators just before. So <see cref="NewPasswordValidator{TUser}"/>
/// awaits the hash and leaves it here, and Identity's flow runs unchanged.
/// </summary>
internal sealed class NewPasswordScope(
    PasswordHashService? service, IServiceProvider? services, object user, string password)
    : HasherScope(service, services)
{
    private string? _hash;

    public static bool IsOpen => Open.OfType<NewPasswordScope>().Any();

    /// <summary>The current scope, if it sets this very password for this very user.</summary>
    public static NewPasswordScope? For(object? user, string? password) =>
        Current is NewPasswordScope scope && scope.Sets(user, password) ? scope : null;

    public void LeaveHash(string hash) => _hash = hash;

    public string? TakeHash() => Interlocked.Exchange(ref _hash, null);

    private bool Sets(object? otherUser, string? otherPassword) =>
        ReferenceEquals(user, otherUser) && ReferenceEquals(password, otherPassword);
}
