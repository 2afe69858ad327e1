using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter.Rows;

/// <summary>No store interface reaches the concurrency stamp, so this knows the usual user classes.</summary>
internal static class ConcurrencyStamps
{
    public static string? Of(object? user) => (user as IdentityUser<string>)?.ConcurrencyStamp
        ?? (user as IdentityUser<Guid>)?.ConcurrencyStamp
        ?? (user as IdentityUser<int>)?.ConcurrencyStamp
        ?? (user as IdentityUser<long>)?.ConcurrencyStamp;

    public static void Set(object user, string? stamp)
    {
        (user as IdentityUser<string>)?.ConcurrencyStamp = stamp;
        (user as IdentityUser<Guid>)?.ConcurrencyStamp = stamp;
        (user as IdentityUser<int>)?.ConcurrencyStamp = stamp;
        (user as IdentityUser<long>)?.ConcurrencyStamp = stamp;
    }
}
