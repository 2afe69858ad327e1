using Microsoft.AspNetCore.Identity;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using static System.Threading.Tasks.Task;

namespace PlatformCheck;

/// <summary>A hand-written store, as an application without EF Core has one.</summary>
internal sealed class SqliteUserStore(SqliteConnection database) :
    IUserPasswordStore<AppUser>, IUserSecurityStampStore<AppUser>, IUserLockoutStore<AppUser>
{
    public static void AddTo(IdentityBuilder identity, SqliteConnection database)
    {
        using var create = database.CreateCommand();
        create.CommandText = "CREATE TABLE users (id PRIMARY KEY, name, normalized, hash, stamp, failures, lockout)";
        create.ExecuteNonQuery();
        identity.Services.AddScoped<IUserStore<AppUser>>(_ => new SqliteUserStore(database));
    }

    public Task<IdentityResult> CreateAsync(AppUser user, CancellationToken _) => UpdateAsync(user, _);

    public Task<IdentityResult> UpdateAsync(AppUser user, CancellationToken _)
    {
        using var save = Command(
            "REPLACE INTO users VALUES ($0, $1, $2, $3, $4, $5, $6)",
            user.Id, user.UserName, user.NormalizedUserName, user.PasswordHash, user.SecurityStamp,
            user.AccessFailedCount, user.LockoutEnd);
        save.ExecuteNonQuery();
        return FromResult(IdentityResult.Success);
    }

    public Task<IdentityResult> DeleteAsync(AppUser user, CancellationToken _) => throw new NotSupportedException();

    public Task<AppUser> FindByIdAsync(string id, CancellationToken _) => FromResult(Find("id", id));

    public Task<AppUser> FindByNameAsync(string name, CancellationToken _) => FromResult(Find("normalized", name));

    public Task<string> GetUserIdAsync(AppUser user, CancellationToken _) => FromResult(user.Id);

    public Task<string> GetUserNameAsync(AppUser user, CancellationToken _) => FromResult(user.UserName);

    public Task<string> GetNormalizedUserNameAsync(AppUser user, CancellationToken _) =>
        FromResult(user.NormalizedUserName);

    public Task<string> GetPasswordHashAsync(AppUser user, CancellationToken _) => FromResult(user.PasswordHash);

    public Task<bool> HasPasswordAsync(AppUser user, CancellationToken _) => FromResult(user.PasswordHash is not null);

    public Task<string> GetSecurityStampAsync(AppUser user, CancellationToken _) => FromResult(user.SecurityStamp);

    public Task<int> GetAccessFailedCountAsync(AppUser user, CancellationToken _) => FromResult(user.AccessFailedCount);

    public Task<bool> GetLockoutEnabledAsync(AppUser user, CancellationToken _) => FromResult(true);

    public Task<DateTimeOffset?> GetLockoutEndDateAsync(AppUser user, CancellationToken _) =>
        FromResult(user.LockoutEnd);

    public Task SetUserNameAsync(AppUser user, string name, CancellationToken _) => FromResult(user.UserName = name);

    public Task SetNormalizedUserNameAsync(AppUser user, string name, CancellationToken _) =>
        FromResult(user.NormalizedUserName = name);

    public Task SetPasswordHashAsync(AppUser user, string hash, CancellationToken _) =>
        FromResult(user.PasswordHash = hash);

    public Task SetSecurityStampAsync(AppUser user, string stamp, CancellationToken _) =>
        FromResult(user.SecurityStamp = stamp);

    public Task<int> IncrementAccessFailedCountAsync(AppUser user, CancellationToken _) =>
        FromResult(++user.AccessFailedCount);

    public Task ResetAccessFailedCountAsync(AppUser user, CancellationToken _) =>
        FromResult(user.AccessFailedCount = 0);

    public Task SetLockoutEnabledAsync(AppUser user, bool enabled, CancellationToken _) => CompletedTask;

    public Task SetLockoutEndDateAsync(AppUser user, DateTimeOffset? end, CancellationToken _) =>
        FromResult(user.LockoutEnd = end);

    public void Dispose()
    {
    }

    private AppUser Find(string column, string value)
    {
        using var query = Command($"SELECT * FROM users WHERE {column} = $0", value);
        using var row = query.ExecuteReader();
        return !row.Read() ? null : new()
        {
            Id = row.GetString(0),
            UserName = row.GetString(1),
            NormalizedUserName = row.GetString(2),
            PasswordHash = row.GetString(3),
            SecurityStamp = row.GetString(4),
            AccessFailedCount = row.GetInt32(5),
            LockoutEnd = row.IsDBNull(6) ? null : row.GetDateTimeOffset(6),
        };
    }

    private SqliteCommand Command(string sql, params object[] values)
    {
        var command = new SqliteCommand(sql, database);
        command.Parameters.AddRange(values.Select((value, i) => new SqliteParameter($"${i}", value ?? DBNull.Value)));
        return command;
    }
}
