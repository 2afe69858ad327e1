using Microsoft.EntityFrameworkCore;

namespace SampleWebApp.Data;

/// <summary>The accounts that exist in Development only.</summary>
public static class DemoAccounts
{
    public static IReadOnlyList<DemoAccount> All { get; } =
    [
        new("php", "PHP 8.2", "Tr0ub4dor&3", "$2y$10$VgutHxs6C9eFjilTj4vyUer6.GtAKshhapORaHDvt0zBij96rlktu"),
        new("node", "bcryptjs 3.0", "Tr1cky-Horse&Staple",
            "$2b$10$LDIkT3iEfbnzcAFuaXf6.elRNiIZk7Px7yzPyylUX/y0uMArvVfdW"),
        new("identity-v2", "ASP.NET Core Identity, V2 mode", "Tr0ub4dor&3",
            "AAmnSGiZljFnl9e3NNiOt3jlD7jdCIJ4Q5iUMPTzZAQ4NJjKY6JCeAhID3SCIXoiGA=="),
        new("identity-v3", "ASP.NET Core Identity 10", "Tr0ub4dor&3",
            "AQAAAAIAAYagAAAAEDLosOEoXUrS+kN5zh7HR+Vau8cKQNaa3o+WAYsAYWlDhB3xHw27ysg0TkR5aVtPZw=="),
        new("weak-argon2", "node-argon2 0.44", "Tr1cky-Horse&Staple",
            "$argon2id$v=19$m=256,t=2,p=1$8EWASG7b6UKeilXAvghArw$nvezBfbiCRcuA9enDvoa75NejmGgG7Cicx4XEXxbr3s"),
        new("django", "Django 3.2", "Tr0ub4dor&3",
            "pbkdf2_sha256$260000$7d5xsRkByVmkroegEb3XfU$kfK1ihehx7kFL3/CW1rh5DkJq0pDa/aclMgyPnp2knk="),
        new("wordpress", "WordPress 6.8", "Tr0ub4dor&3",
            "$wp$2y$10$A6PGd9AZG4NKDFNhgrMfbOBoOnK4WZZa4fYzmNnFHr0qFGsk8aa1G"),
        new("spring", "Spring Security 6.5", "Tr0ub4dor&3",
            "{scrypt@SpringSecurity_v5_8}$100801$Hz0rL8Q/xQf9zDB49FpONg==$"
            + "oMFhK53BWKniOWMqcKMe5lkUN/Nwa2vkX0RmycE1tt4="),
    ];

    internal static string[] Ids { get; } = [.. All.Select(account => account.Id)];

    /// <summary>Leaves alone the accounts that are there, and a name that somebody has registered.</summary>
    internal static async Task AddMissingAsync(AppDbContext db)
    {
        foreach (var demo in All.Select(account => account.ToUser()))
        {
            if (!await db.Users.AnyAsync(u => u.Id == demo.Id || u.NormalizedUserName == demo.NormalizedUserName))
            {
                db.Users.Add(demo);
            }
        }

        await db.SaveChangesAsync();
    }

    /// <summary>Puts the old hashes back and ends lockouts. Sessions end only where that changes a password.</summary>
    internal static async Task RestoreAsync(AppDbContext db)
    {
        foreach (var account in All)
        {
            var newStamp = account.NewSecurityStamp();
            var concurrencyStamp = Guid.NewGuid().ToString();
            await db.Users.Where(u => u.Id == account.Id).ExecuteUpdateAsync(row => row
                .SetProperty(u => u.PasswordHash, account.Hash)
                .SetProperty(u => u.SecurityStamp, u => u.SecurityStamp!.StartsWith(u.Id) ? u.SecurityStamp : newStamp)
                .SetProperty(u => u.AccessFailedCount, 0)
                .SetProperty(u => u.LockoutEnd, (DateTimeOffset?)null)
                .SetProperty(u => u.ConcurrencyStamp, concurrencyStamp));
        }

        db.ChangeTracker.Clear();
        await AddMissingAsync(db);
    }

    internal static Task RemoveAsync(AppDbContext db) => db.Users.Where(u => Ids.Contains(u.Id)).ExecuteDeleteAsync();
}
