using System.Text.Json;

namespace Identity.PhcHasher.Web.Tests.Hosting;

/// <summary>A store that is not EF Core's: it hands out copies, and a save replaces the whole document.</summary>
/// <param name="checksConcurrency">Whether it refuses to save a stale copy, which many such stores do not.</param>
internal class MemoryUserStore(bool checksConcurrency) :
    IUserPasswordStore<IdentityUser>,
    IUserSecurityStampStore<IdentityUser>,
    IUserLockoutStore<IdentityUser>,
    IUserEmailStore<IdentityUser>
{
    private readonly Dictionary<string, IdentityUser> _users = [];

    public Task<IdentityResult> CreateAsync(IdentityUser user, CancellationToken _) => UpdateAsync(user, _);

    public Task<IdentityResult> UpdateAsync(IdentityUser user, CancellationToken _)
    {
        lock (_users)
        {
            if (checksConcurrency && _users.TryGetValue(user.Id, out var stored)
                && stored.ConcurrencyStamp != user.ConcurrencyStamp)
            {
                return Get(IdentityResult.Failed(new IdentityErrorDescriber().ConcurrencyFailure()));
            }

            user.ConcurrencyStamp = Guid.NewGuid().ToString();
            _users[user.Id] = Copy(user)!;
            return Get(IdentityResult.Success);
        }
    }

    public Task<IdentityResult> DeleteAsync(IdentityUser user, CancellationToken _) =>
        throw new NotSupportedException();

    public Task<IdentityUser?> FindByIdAsync(string id, CancellationToken _) => Find(user => user.Id == id);

    public Task<IdentityUser?> FindByNameAsync(string name, CancellationToken _) =>
        Find(user => user.NormalizedUserName == name);

    public Task<IdentityUser?> FindByEmailAsync(string email, CancellationToken _) =>
        Find(user => user.NormalizedEmail == email);

    public Task<string> GetUserIdAsync(IdentityUser user, CancellationToken _) => Get(user.Id);

    public Task<bool> HasPasswordAsync(IdentityUser user, CancellationToken _) => Get(user.PasswordHash is not null);

    public Task<int> IncrementAccessFailedCountAsync(IdentityUser user, CancellationToken _) =>
        Get(++user.AccessFailedCount);

    public Task<int> GetAccessFailedCountAsync(IdentityUser user, CancellationToken _) => Get(user.AccessFailedCount);

    public Task ResetAccessFailedCountAsync(IdentityUser user, CancellationToken _) => Get(user.AccessFailedCount = 0);

    public Task<string?> GetUserNameAsync(IdentityUser user, CancellationToken _) => Get(user.UserName);

    public Task SetUserNameAsync(IdentityUser user, string? value, CancellationToken _) => Get(user.UserName = value);

    public Task<string?> GetNormalizedUserNameAsync(IdentityUser user, CancellationToken _) =>
        Get(user.NormalizedUserName);

    public Task SetNormalizedUserNameAsync(IdentityUser user, string? value, CancellationToken _) =>
        Get(user.NormalizedUserName = value);

    public Task<string?> GetEmailAsync(IdentityUser user, CancellationToken _) => Get(user.Email);

    public Task SetEmailAsync(IdentityUser user, string? value, CancellationToken _) => Get(user.Email = value);

    public Task<string?> GetNormalizedEmailAsync(IdentityUser user, CancellationToken _) => Get(user.NormalizedEmail);

    public Task SetNormalizedEmailAsync(IdentityUser user, string? value, CancellationToken _) =>
        Get(user.NormalizedEmail = value);

    public Task<bool> GetEmailConfirmedAsync(IdentityUser user, CancellationToken _) => Get(user.EmailConfirmed);

    public Task SetEmailConfirmedAsync(IdentityUser user, bool value, CancellationToken _) =>
        Get(user.EmailConfirmed = value);

    public Task<string?> GetPasswordHashAsync(IdentityUser user, CancellationToken _) => Get(user.PasswordHash);

    public Task SetPasswordHashAsync(IdentityUser user, string? value, CancellationToken _) =>
        Get(user.PasswordHash = value);

    public Task<string?> GetSecurityStampAsync(IdentityUser user, CancellationToken _) => Get(user.SecurityStamp);

    public Task SetSecurityStampAsync(IdentityUser user, string? value, CancellationToken _) =>
        Get(user.SecurityStamp = value);

    public Task<bool> GetLockoutEnabledAsync(IdentityUser user, CancellationToken _) => Get(user.LockoutEnabled);

    public Task SetLockoutEnabledAsync(IdentityUser user, bool value, CancellationToken _) =>
        Get(user.LockoutEnabled = value);

    public Task<DateTimeOffset?> GetLockoutEndDateAsync(IdentityUser user, CancellationToken _) => Get(user.LockoutEnd);

    public Task SetLockoutEndDateAsync(IdentityUser user, DateTimeOffset? value, CancellationToken _) =>
        Get(user.LockoutEnd = value);

    public void Dispose()
    {
    }

    private static Task<T> Get<T>(T value) => Task.FromResult(value);

    private static IdentityUser? Copy(IdentityUser? user) =>
        JsonSerializer.SerializeToElement(user).Deserialize<IdentityUser>();

    private Task<IdentityUser?> Find(Func<IdentityUser, bool> matches)
    {
        lock (_users)
        {
            return Get(Copy(_users.Values.SingleOrDefault(matches)));
        }
    }
}
