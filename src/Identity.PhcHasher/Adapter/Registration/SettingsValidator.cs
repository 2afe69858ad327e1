using Identity.PhcHasher.Configuration;
using Identity.PhcHasher.Pipeline;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Adapter;

/// <summary>
/// Stops start-up on invalid options. Once there are good ones it passes everything, because a failure would throw out
/// of the configuration's reload; from then on <see cref="LiveSettings"/> decides.
/// </summary>
internal sealed class SettingsValidator(IPasswordHashFormat[] applicationFormats, bool hasKeySource)
    : IValidateOptions<PhcPasswordHasherOptions>
{
    private Validated? _first;

    public HasherSettings? FirstGood => _first?.Settings;

    /// <summary>The options that start-up validated are not built a second time.</summary>
    public HasherSettings Build(PhcPasswordHasherOptions options) => _first is { } first && first.Options == options
        ? first.Settings
        : ReadableSettings.Build(options, applicationFormats, hasKeySource);

    public ValidateOptionsResult Validate(string? name, PhcPasswordHasherOptions options)
    {
        if (name != Options.DefaultName)
        {
            return ValidateOptionsResult.Skip;
        }

        try
        {
            _first ??= new(options, Build(options));
            return ValidateOptionsResult.Success;
        }
        catch (OptionsValidationException error)
        {
            return ValidateOptionsResult.Fail(error.Failures);
        }
    }

    private sealed record Validated(PhcPasswordHasherOptions Options, HasherSettings Settings);
}
