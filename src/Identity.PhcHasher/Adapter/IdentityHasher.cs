using System.Collections.Concurrent;
using Identity.PhcHasher.Configuration;
using Identity.PhcHasher.Hashing;
using Identity.PhcHasher.Pipeline;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Adapter;

internal sealed record PolicySelector<TUser>(Func<TUser, string?> Select);

/// <summary>The container's hasher: the service, as the current <see cref="HasherScope"/> needs it.</summary>
internal sealed class IdentityHasher<TUser>(
    PasswordHashService service,
    IServiceProvider services,
    CurrentRequest request,
    Extra extra,
    IEnumerable<UserTypeSetup> setups,
    PolicySelector<TUser>? selector = null)
    : IPasswordHasher<TUser>
    where TUser : class
{
    private readonly ConcurrentDictionary<Type, bool> _checkedTypes = new();

    public PasswordHashService Service { get; } = service;

    /// <summary>The root of the container.</summary>
    public IServiceProvider Services { get; } = services;

    public CurrentRequest Request { get; } = request;

    public Extra Extra { get; } = extra;

    public UserTypeSetup? Setup { get; } = setups.LastOrDefault(setup => setup.User == typeof(TUser));

    public RecentRehashes RecentRehashes { get; } = new(TimeProvider.System);

    public HasherSettings Settings => HasherScope.SettingsOf(Service);

    /// <summary>Ours, also where the manager has a decorator around it. Null if it is not registered.</summary>
    public static IdentityHasher<TUser>? Of(UserManager<TUser> manager) =>
        manager.PasswordHasher as IdentityHasher<TUser>
        ?? new Extra(manager.Logger).Try(() => manager.ServiceProvider?.GetService<IdentityHasher<TUser>>(), null);

    public string HashPassword(TUser user, string password)
    {
        if (Settings.ReadOnly)
        {
            return AskEarlier(storedHash: null, earlier => earlier.HashPassword(user, password));
        }

        var login = LoginScope.WithRowFor(Service);
        var hash = NewPasswordScope.For(user, password)?.TakeHash()
            ?? NewHashIn(login?.AnswerForRow, password)
            ?? PasswordHashService.Result(HashAsync(user, password, synchronous: true));
        login?.Answers.NewHash = hash;
        return hash;
    }

    public PasswordVerificationResult VerifyHashedPassword(TUser user, string hashedPassword, string providedPassword)
    {
        var began = Settings;
        var answers = LoginScope.WithRowFor(Service)?.Answers;
        if (answers?.To(hashedPassword, providedPassword) is not { } answer)
        {
            answer = new(hashedPassword, providedPassword, Verify(user, hashedPassword, providedPassword));
            answers?.Add(answer);
        }

        // Without a scope, as with the stock managers, the new hash would be made under the reloaded settings.
        var isOutOfDate = !ReferenceEquals(began, Settings) && !answer.Result.IsRehashRequested;
        return answer.Result.ForIdentity(!isOutOfDate && HasherScope.MayAskToRehash(hashedPassword, providedPassword));
    }

    /// <summary>Outside a request, as in seeding, nobody could try again. So it waits for its turn.</summary>
    public ValueTask<string> HashAsync(TUser user, string password, bool synchronous) =>
        Service.HashUnder(password, Begin(user, synchronous) with { IsPatient = !Request.Exists });

    public ValueTask<VerifyResult> VerifyAsync(
        TUser? user, string? hash, string? password, bool synchronous, CancellationToken aborted = default)
    {
        // Any other hash that is tried during a login is only compared: no decoy, no external system, no new hash.
        var login = LoginScope.WithRowFor(Service) is { } scope && scope.MayBeRows(hash) ? scope : null;
        return Service.VerifyUnder(hash, password, Begin(user, synchronous, aborted) with
        {
            Login = login?.Clock,
            MayRehash = login?.IsSignIn ?? HasherScope.MayAskToRehash(hash, password),
            IsPatient = NewPasswordScope.IsOpen && !Request.Exists,
            EarlierHasher = password is null ? null : EarlierHasherFor(user!, hash, password, login?.Row),
            ExternalChecks = password is null ? null : login?.Row?.ExternalChecks?.Invoke(password),
            UserId = login?.Row?.UserId ?? Extra.Try(() => UsualUsers.IdOf(user), null),
        });
    }

    /// <summary>Why the user's policy cannot store this password; null if it can.</summary>
    public string? RefusalOf(TUser user, string password) =>
        PasswordHashService.RefusalUnder(password, Begin(user, synchronous: true));

    /// <summary>For a container that was copied from the host's, whose registrations no start-up check sees.</summary>
    public void WarnOnceIfStock(IPasswordHasher<TUser> inUse)
    {
        var isStock = inUse.GetType() == typeof(PasswordHasher<TUser>) && Setup is not { IsExcluded: true };
        if (isStock && _checkedTypes.TryAdd(inUse.GetType(), true))
        {
            Service.Telemetry.Logger.StockHasher(typeof(TUser).Name);
        }
    }

    public void WarnOnceIfOverrideIsSkipped(Type manager)
    {
        if (_checkedTypes.TryAdd(manager, true) && VerifyOverrides.In(manager) is [var own, .., var skipped])
        {
            Service.Telemetry.Logger.SkippedOverride(own.Name, skipped.Name);
        }
    }

    // The hash that came with the check. Another attempt would not know which pepper key the row must keep.
    private static string? NewHashIn(Answer? answer, string password) =>
        answer is { Result: { Verdict: PasswordVerdict.ValidNeedsRehash } result } && answer.IsOf(password)
            ? result.NewHash ?? throw new InvalidOperationException($"Cannot hash: {result.WhyNoNewHash}.")
            : null;

    // It has no token: the application's code may have tested the guess already, which must then be counted.
    private VerifyResult Verify(TUser user, string hash, string password)
    {
        if (LoginScope.WithRowFor(Service) is not { Row.ExternalChecks: not null })
        {
            return PasswordHashService.Result(VerifyAsync(user, hash, password, synchronous: true));
        }

        // An external check can only be awaited. Meanwhile the pool may replace this thread, for local logins.
        using var loan = new ThreadPoolLoan();
        return Task.Run(() => VerifyAsync(user, hash, password, synchronous: false).AsTask()).GetAwaiter().GetResult();
    }

    private Call Begin(TUser? user, bool synchronous, CancellationToken cancellation = default)
    {
        var settings = Settings;
        var name = user is null ? null : selector?.Select(user);
        var policy = settings.FindPolicy(string.IsNullOrEmpty(name) ? null : name);
        if (policy is null)
        {
            // A reload may remove a policy that the selector still names. That must not lock its users out.
            Service.Telemetry.Logger.UnknownPolicy();
        }

        return new(settings, policy ?? settings.DefaultPolicy, Options: null, synchronous, cancellation);
    }

    private EarlierHasher? EarlierHasherFor(TUser user, string? hash, string password, LoginRow? row)
    {
        var isApplicationsOwn = Setup is { HasOwnHasher: true };
        var wouldAskItself = EarlierHasherScope.IsCaller(typeof(TUser)) || EarlierHasherScope.IsChecking(hash);
        var isLastToTest = row is { IsOursToDecide: true };
        return (isApplicationsOwn || Settings.ReadOnly) && !wouldAskItself
            ? new(password, Ask) { IsApplicationsOwn = isApplicationsOwn, IsLastToTest = isLastToTest }
            : null;

        PasswordVerificationResult Ask(string value, string candidate) =>
            AskEarlier(hash, earlier => earlier.VerifyHashedPassword(user, value, candidate));
    }

    // In the caller's scope, or in a new one.
    private T AskEarlier<T>(string? storedHash, Func<IPasswordHasher<TUser>, T> ask)
    {
        var scope = Extra.Try(() => IfOurs(HasherScope.Current?.Services) ?? IfOurs(Request.Services), null);
        using var own = Services.CreateScope();
        scope ??= own.ServiceProvider;
        var earlier = EarlierHasherScope.IsCaller(typeof(TUser))
            ? ReplacedHasher<TUser>.Stock(scope)
            : ReplacedHasher<TUser>.In(scope);
        using var entered = new EarlierHasherScope(Service, scope, typeof(TUser), storedHash).Enter();
        return ask(earlier);

        // Another container does not know the earlier hasher.
        IServiceProvider? IfOurs(IServiceProvider? other) =>
            other?.GetService<PasswordHashService>() == Service ? other : null;
    }
}
