using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>
/// A create, add, change or reset under way. Identity hashes the new password synchronously, in a private method, but
/// awaits the password validators just before. So <see cref="NewPasswordValidator{TUser}"/> awaits the hash and leaves
/// it here for the hasher, and Identity's own flow, with its checks and metrics, runs unchanged.
/// </summary>
internal sealed class PasswordChange(object user, string password)
{
    private static readonly AsyncLocal<PasswordChange?> Ambient = new();

    private string? _hash;

    public static PasswordChange? Current => Ambient.Value;

    public async Task<IdentityResult> RunAsync(Func<Task<IdentityResult>> change)
    {
        Ambient.Value = this;
        return await change().ConfigureAwait(false);
    }

    public bool Sets(object? otherUser, string? otherPassword) =>
        ReferenceEquals(user, otherUser) && ReferenceEquals(password, otherPassword);

    public void LeaveHash(string hash) => _hash = hash;

    public string? TakeHash(object? forUser, string? forPassword) =>
        Sets(forUser, forPassword) ? Interlocked.Exchange(ref _hash, null) : null;
}
