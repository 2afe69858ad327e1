namespace Identity.PhcHasher.Web.Tests.Interleaving;

/// <summary>The columns that a scenario can change, at one moment.</summary>
internal sealed record Columns(
    string Hash, string? Stamp, int Failures, DateTimeOffset? LockoutEnd, bool TwoFactor, string? Phone, string? Email)
{
    public bool IsLockedOut => LockoutEnd is not null;

    public static Columns Of(IdentityUser user) => new(
        user.PasswordHash!,
        user.SecurityStamp,
        user.AccessFailedCount,
        user.LockoutEnd,
        user.TwoFactorEnabled,
        user.PhoneNumber,
        user.Email);
}
