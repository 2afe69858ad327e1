using System.Diagnostics;
using Identity.PhcHasher.IdentityAdapter;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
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

    private static readonly AsyncLocal<TUser?> BookkeepingFor = new();

    private readonly IHttpContextAccessor? _http;
    private TUser? _notAtFault;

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
            logger) =>
        _http = services?.GetService<IHttpContextAccessor>();

    private PhcPasswordHasher<TUser>? Hasher => PasswordHasher as PhcPasswordHasher<TUser>;

    // Only the wait for a hash listens to this. A write that counts a failure must outlive the request.
    private CancellationToken Aborted => _http?.HttpContext?.RequestAborted ?? CancellationToken;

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
        if (user is null && Hasher is { } hasher)
        {
            await hasher.VerifySignInAsync(null, null, password, Aborted).ConfigureAwait(false);
        }

        return await base.CheckPasswordAsync(user!, password).ConfigureAwait(false);
    }

    /// <summary>Counts a failed login without validating the user, and again if another request was first.</summary>
    /// <param name="user">The user.</param>
    public override async Task<IdentityResult> AccessFailedAsync(TUser user)
    {
        ArgumentNullException.ThrowIfNull(user);
        if (ReferenceEquals(Interlocked.CompareExchange(ref _notAtFault, null, user), user))
        {
            return IdentityResult.Success;
        }

        var start = Stopwatch.GetTimestamp();
        var result = await IsKnownToBeStaleAsync(user).ConfigureAwait(false)
            ? IdentityResult.Failed(ErrorDescriber.ConcurrencyFailure())
            : await BookkeepAsync(user, () => base.AccessFailedAsync(user)).ConfigureAwait(false);
        Hasher?.FailureWrites.Add(Stopwatch.GetElapsedTime(start));
        for (var attempt = 1; attempt < MaxCountingAttempts && this.IsConflict(result); attempt++)
        {
            var row = new UserRow<TUser>(Store, user);
            if (await row.ReadAgainAsync().ConfigureAwait(false) is not { } fresh)
            {
                break;
            }

            var current = row.TryAdoptFresh() ? user : fresh;
            result = await IsLockedOutAsync(current).ConfigureAwait(false)
                ? IdentityResult.Success
                : await BookkeepAsync(current, () => base.AccessFailedAsync(current)).ConfigureAwait(false);
        }

        return result;
    }

    /// <summary>As the base method, without validating the user. A lost race still denies the login.</summary>
    /// <param name="user">The user.</param>
    public override Task<IdentityResult> ResetAccessFailedCountAsync(TUser user) =>
        BookkeepAsync(user, () => base.ResetAccessFailedCountAsync(user));

    /// <summary>As the base method, without validating the user.</summary>
    /// <param name="user">The user.</param>
    /// <param name="lockoutEnd">When the lockout ends.</param>
    public override Task<IdentityResult> SetLockoutEndDateAsync(TUser user, DateTimeOffset? lockoutEnd) =>
        BookkeepAsync(user, () => base.SetLockoutEndDateAsync(user, lockoutEnd));

    /// <inheritdoc/>
    protected override Task<IdentityResult> UpdatePasswordHash(TUser user, string newPassword, bool validatePassword) =>
        SetPasswordAsync(user, newPassword, () => base.UpdatePasswordHash(user, newPassword, validatePassword));

    /// <inheritdoc/>
    protected override Task<IdentityResult> UpdateUserAsync(TUser user) =>
        user is not null && ReferenceEquals(BookkeepingFor.Value, user)
            ? SaveBookkeepingAsync(user)
            : base.UpdateUserAsync(user!);

    /// <summary>Saves a due rehash itself, so it answers <c>Success</c> where the base would ask for one.</summary>
    /// <param name="store">The store.</param>
    /// <param name="user">The user.</param>
    /// <param name="password">The password.</param>
    protected override async Task<PasswordVerificationResult> VerifyPasswordAsync(
        IUserPasswordStore<TUser> store, TUser user, string password)
    {
        if (Hasher is not { } hasher)
        {
            return await base.VerifyPasswordAsync(store, user, password).ConfigureAwait(false);
        }

        var loaded = await Credentials.ReadAsync(this, store, user).ConfigureAwait(false);
        var isSignIn = PasswordChange.Current is null;
        var result = isSignIn
            ? await hasher.VerifySignInAsync(user, loaded.Hash, password, Aborted).ConfigureAwait(false)
            : await hasher.Service.VerifyAsync(loaded.Hash, password, null, Aborted).ConfigureAwait(false);
        _notAtFault = result.IsOperatorFault ? user : null;
        if (!result.IsMatch || !isSignIn)
        {
            return result.IsMatch ? PasswordVerificationResult.Success : PasswordVerificationResult.Failed;
        }

        var completion = new SignInCompletion<TUser>(this, hasher.Service, store, user, ChangeAndSaveAsync);
        return await completion.RunAsync(loaded, password, result, Aborted).ConfigureAwait(false)
            ? PasswordVerificationResult.Success
            : PasswordVerificationResult.Failed;

        Task<IdentityResult> ChangeAndSaveAsync(Func<Task> change) => BookkeepAsync(user, async () =>
        {
            await change().ConfigureAwait(false);
            return await UpdateUserAsync(user).ConfigureAwait(false);
        });
    }

    private Task<IdentityResult> SetPasswordAsync(TUser user, string password, Func<Task<IdentityResult>> change) =>
        Hasher is null ? change() : new PasswordChange(user, password, Aborted).RunAsync(change);

    private async Task<IdentityResult> SaveBookkeepingAsync(TUser user)
    {
        var row = new UserRow<TUser>(Store, user);
        if (await row.IsRenamedAsync().ConfigureAwait(false))
        {
            if (await ValidateUserAsync(user).ConfigureAwait(false) is { Succeeded: false } refusal)
            {
                return refusal;
            }

            await UpdateNormalizedUserNameAsync(user).ConfigureAwait(false);
            await UpdateNormalizedEmailAsync(user).ConfigureAwait(false);
        }

        return await row.SaveAsync().ConfigureAwait(false);
    }

    // A store without a concurrency check would save the old copy over a reset or lockout that landed during the wait.
    private async Task<bool> IsKnownToBeStaleAsync(TUser user) =>
        Store is IUserPasswordStore<TUser> store
        && new UserRow<TUser>(Store, user) is { IsInEfCore: false } row
        && await row.ReadAgainAsync().ConfigureAwait(false) is { } fresh
        && !(await Credentials.ReadAsync(this, store, fresh).ConfigureAwait(false))
            .AreSameAs(await Credentials.ReadAsync(this, store, user).ConfigureAwait(false));

    // A change that is not saved is undone, or the application's next SaveChanges would try it again and throw.
    private async Task<IdentityResult> BookkeepAsync(TUser user, Func<Task<IdentityResult>> change)
    {
        ArgumentNullException.ThrowIfNull(user);
        var row = new UserRow<TUser>(Store, user);

        // The application's own edits would be saved along with it, and those must pass the validators.
        BookkeepingFor.Value = row.HasTrackedEdits ? null : user;
        var undo = row.PrepareUndo();
        IdentityResult? result = null;
        try
        {
            return result = await change().ConfigureAwait(false);
        }
        finally
        {
            if (result is not { Succeeded: true })
            {
                undo();
            }
        }
    }
}
