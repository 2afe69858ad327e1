using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Adapter;

/// <summary>The hasher that the application had, as a service of its own with the lifetime that it had.</summary>
internal sealed class ReplacedHasher<TUser>(IPasswordHasher<TUser> hasher, bool isOwned) : IDisposable
    where TUser : class
{
    private readonly IPasswordHasher<TUser> _hasher = hasher;

    /// <summary>Where none was registered before ours, Identity would have added its own.</summary>
    public static IPasswordHasher<TUser> In(IServiceProvider scope) =>
        scope.GetService<ReplacedHasher<TUser>>()?._hasher ?? Stock(scope);

    public static IPasswordHasher<TUser> Stock(IServiceProvider scope) =>
        new PasswordHasher<TUser>(scope.GetService<IOptions<PasswordHasherOptions>>());

    public void Dispose() => (isOwned ? _hasher as IDisposable : null)?.Dispose();
}
