using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>The application's earlier hasher, as a service of its own with the lifetime that it had.</summary>
internal sealed class ReplacedHasher<TUser>(IPasswordHasher<TUser> hasher, bool isOwned) : IDisposable
    where TUser : class
{
    public IPasswordHasher<TUser> Hasher { get; } = hasher;

    public void Dispose() => (isOwned ? Hasher as IDisposable : null)?.Dispose();
}

internal static class ReplacedHasher
{
    [field: ThreadStatic]
    public static bool IsRunning { get; private set; }

    /// <summary>Asks it in the caller's scope, or in a new one where the caller has none.</summary>
    public static bool Accepts<TUser>(
        IServiceProvider root, IServiceProvider? scope, TUser user, string hash, string password)
        where TUser : class
    {
        using var own = scope is null ? root.CreateScope() : null;
        var hasher = (scope ?? own!.ServiceProvider).GetRequiredService<ReplacedHasher<TUser>>().Hasher;
        IsRunning = true;
        try
        {
            return hasher.VerifyHashedPassword(user, hash, password)
                is PasswordVerificationResult.Success or PasswordVerificationResult.SuccessRehashNeeded;
        }
        finally
        {
            IsRunning = false;
        }
    }
}
