using Identity.PhcHasher.Adapter;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher;

/// <summary>
/// Takes the place of the stock <see cref="UserManager{TUser}"/>: it awaits hashing, saves a rehash without changing
/// anything else, and keeps lockout working for imported users. Derive an application's own manager from it.
/// </summary>
/// <typeparam name="TUser">The user type.</typeparam>
public class PhcUserManager<TUser> : UserManager<TUser>
    where TUser : class
{
    // Each conflict means that another attempt was counted, so the account is locked long before this.
    private const int MaxCountingAttempts = 16;

    /// <inheritdoc cref="UserManager{TUser}.UserManager"/>
    public PhcUserManager(
        IUserStore<TUser> store,
        IOptions<IdentityOptions> optionsAccessor,
        IPasswordHasher<TUser> passwordHasher,
        IEnumerable<IUserValidator<TUser>> userValidators,
        IEnumerable<IPasswordValidator<TUser>> passwordValidators,
        ILookupNormalizer keyNormalizer,
        IdentityErrorDescriber errors,
        IServiceProvider services,
        ILogger<UserManager<TUser>> logger)
        : base(
            store, optionsAccessor, passwordHasher, userValidators, passwordValidators, keyNormalizer, errors, services,
            logger)
    {
    }

    /// <summary>The login that <see cref="AccessFailedAsync"/> is about to count, in a call of its own.</summary>
    internal FailedLogin<TUser>? LastFailure { get; set; }

    internal CancellationToken OwnCancellation => CancellationToken;

    /// <summary>Whether a derived class overrides a method that checks a password.</summary>
    internal bool HasOwnCheck => IsOverridden(CheckPasswordAsync) || IsOverridden(VerifyPasswordAsync);

    /// <inheritdoc/>
    public override Task<IdentityResult> CreateAsync(TUser user, string password) =>
        SetPasswordAsync(user, password, () => base.CreateAsync(user, password));

    /// <inheritdoc/>
    public override Task<IdentityResult> AddPasswordAsync(TUser user, string password) =>
        SetPasswordAsync(user, password, () => base.AddPasswordAsync(user, password));

    /// <inheritdoc/>
    public override Task<IdentityResult> ChangePasswordAsync(TUser user, string currentPassword, string newPassword) =>
        SetPasswordAsync(user, newPassword, () => base.ChangePasswordAsync(user, currentPassword, newPassword));

    /// <summary>As the base method. A null user, for an unknown name, takes as long as a wrong password.</summary>
    /// <param name="user">The user.</param>
    /// <param name="password">The password.</param>
    public override async Task<bool> CheckPasswordAsync(TUser user, string password)
    {
        if (IdentityHasher<TUser>.Of(this) is not { } hasher)
        {
            return await base.CheckPasswordAsync(user, password).ConfigureAwait(false);
        }

        if (user is null)
        {
            await hasher.FailAsync(this, password).ConfigureAwait(false);
            return await base.CheckPasswordAsync(user!, password).ConfigureAwait(false);
        }

        // Around a derived class's VerifyPasswordAsync, which has the last word on whether the login failed.
        var scope = hasher.ScopeFor(this, await hasher.FindRowAsync(this, user).ConfigureAwait(false));
        return await scope.RunAsync(async () =>
        {
            var isRight = await base.CheckPasswordAsync(user, password).ConfigureAwait(false);
            scope.Clock?.HasFailed = !isRight;
            LastFailure = isRight ? null : LastFailure;
            return isRight;
        }).ConfigureAwait(false);
    }

    /// <summary>Counts a failed login without validating the user, and again if another request was first.</summary>
    /// <param name="user">The user.</param>
    public override async Task<IdentityResult> AccessFailedAsync(TUser user)
    {
        ArgumentNullException.ThrowIfNull(user);
        var failure = LastFailure?.Login.Row.User == user ? LastFailure : null;
        LastFailure = null;
        if (failure is { IsUntested: true })
        {
            return IdentityResult.Success;
        }

        var login = failure?.Login;
        var row = login?.Row ?? RowOf(user);
        var isOutOfDate = login is not null
            && await row.Extra.TryAsync(row.WouldUndoChangesAsync, otherwise: false).ConfigureAwait(false);
        var result = isOutOfDate
            ? IdentityResult.Failed(ErrorDescriber.ConcurrencyFailure())
            : await WriteAsync(row, WriteKind.Count, base.AccessFailedAsync).ConfigureAwait(false);
        for (var attempt = 1; attempt < MaxCountingAttempts && this.IsConflict(result); attempt++)
        {
            if (await row.TryReadAsync().ConfigureAwait(false) is not { } now)
            {
                break;
            }

            var hadTheNewPassword =
                attempt == 1 && login is not null && await login.IsRightForAsync(now).ConfigureAwait(false);
            if (hadTheNewPassword || !row.TryStartFromLastRead())
            {
                break;
            }

            result = await WriteAsync(row, WriteKind.Count, CountUnlessLockedOutAsync).ConfigureAwait(false);
        }

        return result;
    }

    /// <summary>As the base method, without validating the user. A lost race still denies the login.</summary>
    /// <param name="user">The user.</param>
    public override async Task<IdentityResult> ResetAccessFailedCountAsync(TUser user) =>
        await GetAccessFailedCountAsync(user).ConfigureAwait(false) == 0
            ? await base.ResetAccessFailedCountAsync(user).ConfigureAwait(false)
            : await WriteAsync(RowOf(user), WriteKind.Count, base.ResetAccessFailedCountAsync).ConfigureAwait(false);

    /// <summary>As the base method, without validating the user.</summary>
    /// <param name="user">The user.</param>
    /// <param name="lockoutEnd">When the lockout ends.</param>
    public override async Task<IdentityResult> SetLockoutEndDateAsync(TUser user, DateTimeOffset? lockoutEnd) =>
        await WriteAsync(RowOf(user), WriteKind.Lockout, target => base.SetLockoutEndDateAsync(target, lockoutEnd))
            .ConfigureAwait(false);

    /// <summary>Saves through <see cref="UpdateUserAsync"/>, which an application may have overridden.</summary>
    internal Task<IdentityResult> SaveAsync(TUser user, bool validate) => RunAsync(UpdateUserAsync, user, validate);

    /// <inheritdoc/>
    protected override Task<IdentityResult> UpdatePasswordHash(TUser user, string newPassword, bool validatePassword) =>
        SetPasswordAsync(user, newPassword, () => base.UpdatePasswordHash(user, newPassword, validatePassword));

    /// <inheritdoc/>
    protected override Task<IdentityResult> UpdateUserAsync(TUser user) =>
        Ambient<OwnWrite>.Current is { Validates: false } write && write.User == user
            ? Store.UpdateAsync(user, default)
            : base.UpdateUserAsync(user);

    /// <summary>Saves a due rehash itself, so it answers <c>Success</c> where the base would ask for one.</summary>
    /// <param name="store">The store.</param>
    /// <param name="user">The user.</param>
    /// <param name="password">The password.</param>
    protected override Task<PasswordVerificationResult> VerifyPasswordAsync(
        IUserPasswordStore<TUser> store, TUser user, string password) =>
        IdentityHasher<TUser>.Of(this) is null
            ? base.VerifyPasswordAsync(store, user, password)
            : this.VerifyAsync(
                store, user, password, new(() => base.VerifyPasswordAsync(store, user, password), IsStock: true));

    private static bool IsOverridden(Delegate method) => method.Method.DeclaringType != typeof(PhcUserManager<TUser>);

    private static Task<IdentityResult> WriteAsync(
        UserRow<TUser> row, WriteKind kind, Func<TUser, Task<IdentityResult>> write) =>
        row.WriteAsync(kind, (target, validate) => RunAsync(write, target, validate));

    private static async Task<IdentityResult> RunAsync(
        Func<TUser, Task<IdentityResult>> write, TUser user, bool validate)
    {
        using var ambient = new Ambient<OwnWrite>(new(user, validate));
        return await write(user).ConfigureAwait(false);
    }

    private async Task<IdentityResult> SetPasswordAsync(TUser user, string password, Func<Task<IdentityResult>> set)
    {
        var service = IdentityHasher<TUser>.Of(this)?.Service;
        using var entered = new NewPasswordScope(service, ServiceProvider, user, password).Enter();
        return await set().ConfigureAwait(false);
    }

    private async Task<IdentityResult> CountUnlessLockedOutAsync(TUser user) =>
        await IsLockedOutAsync(user).ConfigureAwait(false)
            ? IdentityResult.Success
            : await base.AccessFailedAsync(user).ConfigureAwait(false);

    private UserRow<TUser> RowOf(TUser user)
    {
        ThrowIfDisposed();
        ArgumentNullException.ThrowIfNull(user);
        return UserRow<TUser>.Of(this, Store, user);
    }

    /// <summary>A rehash or a lockout's write, on its way through the application's overrides.</summary>
    private sealed record OwnWrite(TUser User, bool Validates);
}
