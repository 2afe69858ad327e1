using Identity.PhcHasher.TestSupport;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Interleaving;

internal sealed class UsersDb(DbContextOptions options) : IdentityUserContext<IdentityUser>(options);

/// <summary>Each kind of store, with the gate before its saves.</summary>
internal static class Stores
{
    /// <summary>Gives the database, if there is one, for the caller to dispose.</summary>
    public static IDisposable? Add(IdentityBuilder identity, StoreKind kind, Gate gate)
    {
        switch (kind)
        {
            case StoreKind.Sqlite:
                // One connection is enough, because only one request runs at a time.
                var memory = new SqliteConnection("Data Source=:memory:");
                memory.Open();
                AddEfCore(options => options.UseSqlite(memory));
                return memory;
            case StoreKind.Postgres:
                var database = new TestDatabase("postgres");
                var unsynced = $"{database.ConnectionString};Options=-c synchronous_commit=off";
                AddEfCore(options => options.UseNpgsql(unsynced));
                return database;
            default:
                identity.Services.AddSingleton<IUserStore<IdentityUser>>(new HandWrittenStore(gate));
                return null;
        }

        void AddEfCore(Action<DbContextOptionsBuilder> connect) => identity.AddEntityFrameworkStores<UsersDb>().Services
            .AddDbContextPool<UsersDb>(options => connect(options.AddInterceptors(new GateInterceptor(gate))));
    }

    private sealed class GateInterceptor(Gate gate) : SaveChangesInterceptor
    {
        public override async ValueTask<InterceptionResult<int>> SavingChangesAsync(
            DbContextEventData eventData, InterceptionResult<int> result, CancellationToken cancellationToken = default)
        {
            await gate.PassSaveAsync();
            return result;
        }
    }

    private sealed class HandWrittenStore(Gate gate)
        : MemoryUserStore(checksConcurrency: true), IUserTwoFactorStore<IdentityUser>
    {
        public new async Task<IdentityResult> UpdateAsync(IdentityUser user, CancellationToken _)
        {
            await gate.PassSaveAsync();
            return await base.UpdateAsync(user, _);
        }

        public Task<bool> GetTwoFactorEnabledAsync(IdentityUser user, CancellationToken _) =>
            Task.FromResult(user.TwoFactorEnabled);

        public Task SetTwoFactorEnabledAsync(IdentityUser user, bool value, CancellationToken _) =>
            Task.FromResult(user.TwoFactorEnabled = value);
    }
}
