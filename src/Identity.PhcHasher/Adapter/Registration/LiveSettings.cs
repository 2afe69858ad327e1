using Identity.PhcHasher.Configuration;
using Identity.PhcHasher.Hashing;
using Identity.PhcHasher.Pipeline;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Adapter;

/// <summary>The last good settings, as configuration is reloaded.</summary>
internal sealed class LiveSettings : IDisposable
{
    private readonly Lock _gate = new();
    private readonly SettingsValidator _validator;
    private readonly ILogger _logger;
    private readonly KnownKeys _knownKeys;
    private readonly IDisposable? _subscription;
    private volatile HasherSettings _current;
    private volatile bool _reloadWasRefused;

    public LiveSettings(
        IOptionsMonitor<PhcPasswordHasherOptions> monitor, SettingsValidator validator, Telemetry telemetry)
    {
        (_validator, _logger) = (validator, telemetry.Logger);
        _knownKeys = new(_logger);
        var options = monitor.CurrentValue;
        _current = WithKnownKeys(TryBuild(options) ?? validator.FirstGood ?? validator.Build(options));
        Announce(before: null);
        _subscription = monitor.OnChange((reloaded, name) =>
        {
            if (name == Options.DefaultName)
            {
                Reload(reloaded);
            }
        });
    }

    public HasherSettings Current => _current;

    public bool ReloadWasRefused => _reloadWasRefused;

    public void Dispose() => _subscription?.Dispose();

    private void Reload(PhcPasswordHasherOptions options)
    {
        lock (_gate)
        {
            if (TryBuild(options) is { } settings)
            {
                var before = _current;
                _current = WithKnownKeys(settings);
                if (settings.KeptBytes != before.KeptBytes)
                {
                    NativeMemoryPool.Shared.ReleaseIdle();
                }

                _logger.Reloaded();
                Announce(before);
            }
        }
    }

    private HasherSettings? TryBuild(PhcPasswordHasherOptions options)
    {
        try
        {
            var settings = _validator.Build(options);
            _reloadWasRefused = false;
            return settings;
        }
        catch (OptionsValidationException error)
        {
            _reloadWasRefused = true;
            _logger.ReloadRefused(string.Join(' ', error.Failures));
            return null;
        }
    }

    private HasherSettings WithKnownKeys(HasherSettings settings) =>
        settings with { ConfiguredKeys = _knownKeys.Accept(settings.ConfiguredKeys) };

    private void Announce(HasherSettings? before)
    {
        if (_current.Engines != before?.Engines)
        {
            _logger.EngineChosen(_current.Engines.Argon2, _current.Engines.Bcrypt);
        }

        foreach (var key in _current.Formats.SecretsWithLineBreak.Except(before?.Formats.SecretsWithLineBreak ?? []))
        {
            _logger.SecretEndsInLineBreak(key);
        }

        if (_current.HasWeakPolicy && before?.HasWeakPolicy != true)
        {
            _logger.WeakPolicy();
        }
    }
}
