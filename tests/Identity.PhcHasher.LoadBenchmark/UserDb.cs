using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;

namespace Identity.PhcHasher.LoadBenchmark;

internal sealed class UserDb(DbContextOptions options) : IdentityDbContext(options)
{
    // Two instances together must stay under PostgreSQL's default of 100 connections.
    public static DbContextOptionsBuilder Use(DbContextOptionsBuilder db, string provider, string connection) =>
        provider == "sqlite" ? db.UseSqlite(connection) : db.UseNpgsql(connection + ";Maximum Pool Size=20");
}
