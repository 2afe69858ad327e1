using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;

namespace SampleWebApp.Data;

/// <summary>Identity's standard tables. The hasher needs no column of its own.</summary>
public sealed class AppDbContext(DbContextOptions<AppDbContext> options) : IdentityDbContext(options)
{
    internal static void Configure(IServiceProvider services, DbContextOptionsBuilder options)
    {
        var configuration = services.GetRequiredService<IConfiguration>();
        var connection = configuration.GetConnectionString("Default");
        _ = configuration["Database:Provider"]?.ToLowerInvariant() switch
        {
            "sqlite" or null => options.UseSqlite(connection ?? "Data Source=sample.db"),
            "postgres" => options.UseNpgsql(connection),
            var other => throw new InvalidOperationException(
                $"Database:Provider is '{other}'. Set it to sqlite or postgres."),
        };
    }
}
