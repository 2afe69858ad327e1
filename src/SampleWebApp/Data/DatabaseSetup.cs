using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;

namespace SampleWebApp.Data;

/// <summary>Creates the database on first run. Instances that start together take turns.</summary>
internal static class DatabaseSetup
{
    public static async Task RunAsync(WebApplication app)
    {
        await using var scope = app.Services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<AppDbContext>();
        var creator = db.GetService<IRelationalDatabaseCreator>();
        await EnsureExistsAsync(creator);

        // SQLite takes its one write lock as the transaction begins; PostgreSQL has to be asked for a lock.
        await using var transaction = await db.Database.BeginTransactionAsync();
        if (db.Database.IsNpgsql())
        {
            await db.Database.ExecuteSqlRawAsync("SELECT pg_advisory_xact_lock(hashtext('SampleWebApp setup'))");
        }

        if (!await creator.HasTablesAsync())
        {
            await creator.CreateTablesAsync();
        }

        // Their passwords are public, so they must not survive in a database that was seeded in Development.
        await (app.Environment.IsDevelopment() ? DemoAccounts.AddMissingAsync(db) : DemoAccounts.RemoveAsync(db));
        await transaction.CommitAsync();
    }

    private static async Task EnsureExistsAsync(IRelationalDatabaseCreator creator)
    {
        try
        {
            if (!await creator.ExistsAsync())
            {
                await creator.CreateAsync();
            }
        }
        catch (PostgresException error)
            when (error.SqlState is PostgresErrorCodes.DuplicateDatabase or PostgresErrorCodes.UniqueViolation)
        {
            // Another instance was first.
        }
    }
}
