using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Identity.PhcHasher.Web.Tests.Hosting;

internal sealed class SiteDb<TUser, TKey>(DbContextOptions options) : IdentityUserContext<TUser, TKey>(options)
    where TUser : IdentityUser<TKey>
    where TKey : IEquatable<TKey>;

/// <summary>Stops a save just before it reaches the database.</summary>
internal sealed class SaveInterceptor(Checkpoint checkpoint) : SaveChangesInterceptor
{
    public override async ValueTask<InterceptionResult<int>> SavingChangesAsync(
        DbContextEventData eventData, InterceptionResult<int> result, CancellationToken cancellationToken = default)
    {
        await (eventData.Context!.ChangeTracker.HasChanges() ? checkpoint.PassAsync() : Task.CompletedTask);
        return result;
    }
}
