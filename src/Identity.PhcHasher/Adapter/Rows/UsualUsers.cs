using System.Globalization;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Adapter;

/// <summary>Knows the usual user classes, for what no store interface reaches, or where there is no store.</summary>
internal static class UsualUsers
{
    public static string? IdOf(object? user) => (user as IdentityUser<string>)?.Id
        ?? (user as IdentityUser<Guid>)?.Id.ToString()
        ?? (user as IdentityUser<int>)?.Id.ToString(CultureInfo.InvariantCulture)
        ?? (user as IdentityUser<long>)?.Id.ToString(CultureInfo.InvariantCulture);

    public static string? VersionOf(object? user) => (user as IdentityUser<string>)?.ConcurrencyStamp
        ?? (user as IdentityUser<Guid>)?.ConcurrencyStamp
        ?? (user as IdentityUser<int>)?.ConcurrencyStamp
        ?? (user as IdentityUser<long>)?.ConcurrencyStamp;

    public static void SetVersion(object user, string? stamp)
    {
        (user as IdentityUser<string>)?.ConcurrencyStamp = stamp;
        (user as IdentityUser<Guid>)?.ConcurrencyStamp = stamp;
        (user as IdentityUser<int>)?.ConcurrencyStamp = stamp;
        (user as IdentityUser<long>)?.ConcurrencyStamp = stamp;
    }
}
