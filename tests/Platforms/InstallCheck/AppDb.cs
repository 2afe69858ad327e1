using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using PlatformCheck;

namespace InstallCheck;

internal sealed class AppDb(SqliteConnection database) : IdentityDbContext<AppUser>
{
    public static void AddTo(IdentityBuilder identity, SqliteConnection database)
    {
        using var context = new AppDb(database);
        context.Database.EnsureCreated();
        identity.AddEntityFrameworkStores<AppDb>().Services.AddScoped(_ => new AppDb(database));
    }

    public static void SetPhoneNumber(SqliteConnection database)
    {
        using var context = new AppDb(database);
        context.Users.Single().PhoneNumber = "555";
        context.SaveChanges();
    }

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder.UseSqlite(database);
}
