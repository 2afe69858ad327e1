using Identity.PhcHasher.Configuration;

namespace Identity.PhcHasher.Adapter;

/// <summary>
/// What the application is in the middle of when its code calls our hasher: a login, a new password, or a call to
/// the earlier hasher. Identity's interfaces cannot carry that, so it is <see cref="Ambient{T}"/>.
/// </summary>
internal abstract class HasherScope
{
    private readonly HasherSettings? _settings;

    /// <param name="service">Null for a manager that was made without our registration.</param>
    /// <param name="services">The caller's services.</param>
    protected HasherScope(PasswordHashService? service, IServiceProvider? services)
    {
        Service = service;
        Services = services;
        _settings = service is null ? null : SettingsOf(service);
    }

    public static HasherScope? Current => Ambient<HasherScope>.Current;

    public PasswordHashService? Service { get; }

    public IServiceProvider? Services { get; }

    protected static IEnumerable<HasherScope> Open => Ambient<HasherScope>.Open;

    /// <summary>The settings that the outermost scope began with. A reload does not change them.</summary>
    public static HasherSettings SettingsOf(PasswordHashService service) =>
        Open.FirstOrDefault(scope => scope.Service == service)?._settings ?? service.Settings;

    /// <summary>Whether a match on this hash may be answered with <c>SuccessRehashNeeded</c>.</summary>
    public static bool MayAskToRehash(string? hash, string? password) => Current switch
    {
        LoginScope { Row: not null } login => login.IsSignIn && login.IsRows(hash),
        NewPasswordScope or EarlierHasherScope => false,
        _ => !ValidatedPassword.Is(password),
    };

    public IDisposable Enter() => new Ambient<HasherScope>(this);
}
