using Identity.PhcHasher.Pipeline;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Adapter;

/// <summary>The checks that <c>AddExternalCheck</c> registered, bound to one user and one password.</summary>
internal sealed class UserExternalChecks<TUser>(IServiceProvider services, UserRow<TUser> row, string password)
    : IExternalChecks
    where TUser : class
{
    public static bool AreNeededFor(string? hash) =>
        hash.AsSpan().TrimStart().StartsWith(ExternalRow.Prefix, StringComparison.Ordinal);

    public bool IsRegistered(string name) => services.GetService<IServiceProviderIsKeyedService>()
        ?.IsKeyedService(typeof(IExternalPasswordCheck<TUser>), name) ?? false;

    public async Task<bool> IsLockedOutAsync() =>
        ((await row.ReadChangesAsync().ConfigureAwait(false))?.Known ?? row.Known).IsLockedOut;

    // In a scope of its own, since a check that ignores its time-out may outlive the request.
    public async Task<bool> CheckAsync(string name, CancellationToken cancellation)
    {
        var scope = services.CreateAsyncScope();
        await using var _ = scope.ConfigureAwait(false);
        return await scope.ServiceProvider.GetRequiredKeyedService<IExternalPasswordCheck<TUser>>(name)
            .CheckAsync(row.User, password, cancellation).ConfigureAwait(false);
    }
}
