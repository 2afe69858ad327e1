using Identity.PhcHasher.Configuration;
using Identity.PhcHasher.Pipeline;

namespace Identity.PhcHasher.Adapter;

/// <summary>The row whose password is being checked.</summary>
/// <param name="Hash">Its hash, as the application's user has it.</param>
internal sealed record LoginRow(string? Hash)
{
    /// <summary>Whether a decorator may decode the hash, so that our hasher gets another string in its place.</summary>
    public bool MayBeEncoded { get; init; }

    /// <summary>Whether our hasher's answer is the login's: there is no decorator, and no override.</summary>
    public bool IsOursToDecide { get; init; }

    /// <summary>For the log.</summary>
    public string? UserId { get; init; }

    /// <summary>Set for an external row: binds the application's checks to a password.</summary>
    public Func<string, IExternalChecks>? ExternalChecks { get; init; }
}

/// <summary>
/// One login: its settings, its clock, the row's hash, and what our hasher has answered. Each of our methods on a
/// login's path opens one, so the outermost is outside the application's overrides. An inner one keeps the settings
/// and the clock of the outer.
/// </summary>
internal sealed class LoginScope : HasherScope
{
    private readonly PasswordHashService _service;
    private readonly bool _startedTheClock;
    private string? _decodedHash;

    /// <param name="service">The service.</param>
    /// <param name="services">The manager's services.</param>
    /// <param name="row">Null until the user is found, or if the row's hash cannot be known.</param>
    /// <param name="isSignIn">False where a password is only confirmed.</param>
    public LoginScope(PasswordHashService service, IServiceProvider? services, LoginRow? row, bool isSignIn)
        : base(service, services)
    {
        _service = service;
        Row = row;
        Settings = SettingsOf(service);
        if (isSignIn)
        {
            var running = Open.OfType<LoginScope>().FirstOrDefault(outer => outer.IsSignIn)?.Clock;
            Clock = running ?? new();
            _startedTheClock = running is null;
        }
    }

    public HasherSettings Settings { get; }

    /// <summary>Null where a password is only confirmed.</summary>
    public LoginClock? Clock { get; }

    public bool IsSignIn => Clock is not null;

    public LoginRow? Row { get; }

    public Answers Answers { get; } = new();

    /// <summary>Our answer about the row's hash or, if we were never asked that, about what may stand for it.</summary>
    public Answer? AnswerForRow => Answers.About(Row?.Hash)
        ?? (Row is { MayBeEncoded: true } && Answers.First is { } first ? Answers.About(first.Hash) : null);

    /// <summary>The current scope, if it is a login of this service whose row is known.</summary>
    public static LoginScope? WithRowFor(PasswordHashService service) =>
        Current is LoginScope { Row: not null } login && login.Service == service ? login : null;

    /// <summary>False for any other hash that the application tries, such as that of a support account.</summary>
    public bool IsRows(string? hash) => LoginState.AreEqual(hash, _decodedHash ?? Row?.Hash);

    /// <summary>Of an encoded row, only the first string that a decorator asks about may be the decoded hash.</summary>
    public bool MayBeRows(string? hash) => IsRows(hash)
        || (Row is { MayBeEncoded: true } && LoginState.AreEqual(hash, Answers.First?.Hash ?? hash));

    /// <summary>Once the decorator has shown that it encodes every hash.</summary>
    public void TakeForRows(string decodedHash) => _decodedHash = decodedHash;

    /// <summary>Runs a step of the login. The outermost step makes a failure last until the timing floor.</summary>
    public async Task<T> RunAsync<T>(Func<Task<T>> step)
    {
        try
        {
            using var entered = Enter();
            return await step().ConfigureAwait(false);
        }
        finally
        {
            if (_startedTheClock)
            {
                await _service.Verifier.Timing.EndAsync(Clock!, Settings).ConfigureAwait(false);
            }
        }
    }
}
