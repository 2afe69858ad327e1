using System.Text;
using Identity.PhcHasher.Formats;
using Identity.PhcHasher.Hashing;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Configuration;

/// <summary>Validates the options by building what they describe, so that the two cannot disagree.</summary>
internal sealed class SettingsBuilder
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan LongestTime = TimeSpan.FromDays(24);

    private readonly PhcPasswordHasherOptions _options;
    private readonly IReadOnlyList<IPasswordHashFormat> _applicationFormats;
    private readonly bool _hasKeySource;
    private readonly SettingErrors _errors;

    private SettingsBuilder(
        PhcPasswordHasherOptions options, IReadOnlyList<IPasswordHashFormat> applicationFormats, bool hasKeySource) =>
        (_options, _applicationFormats, _hasKeySource, _errors) =
            (options, applicationFormats, hasKeySource, new(options));

    /// <exception cref="OptionsValidationException">Lists every bad setting.</exception>
    public static HasherSettings Build(
        PhcPasswordHasherOptions options, IReadOnlyList<IPasswordHashFormat> applicationFormats, bool hasKeySource) =>
        new SettingsBuilder(options, applicationFormats, hasKeySource).Build();

    private HasherSettings Build()
    {
        var main = BuildPolicy(_options, "");
        var named = _options.Policies.ToDictionary(
            entry => entry.Key, entry => BuildNamedPolicy(entry.Key, entry.Value), StringComparer.OrdinalIgnoreCase);
        var formats = BuildFormats([.. named.Values.Append(main).OfType<Policy>().Select(policy => policy.Format)]);
        var limits = Try(() => new Limits(_options.Limits));
        var queue = Try(BuildQueue);
        var keys = Try(BuildKeys);
        var ages = Try(BuildCacheAges);
        var timing = Try(BuildTiming);
        var external = Try(BuildExternal);
        var normalization = Try(BuildNormalization);
        var readOnly = Try(CheckReadOnly);
        _errors.ThrowIfAny();
        return new()
        {
            DefaultPolicy = main!,
            NamedPolicies = named!,
            Formats = formats,
            Limits = limits!,
            Queue = queue!,
            ConfiguredKeys = keys!,
            CacheAges = ages!,
            Timing = timing!,
            External = external!,
            Normalization = normalization,
            PepperRequired = _options.Pepper.Required,
            AllowPlaintext = _options.AllowPlaintext,
            ReadOnly = readOnly,
            RehashEnabled = _options.Rehash.Enabled && !readOnly,
            RequireExactMatch = _options.Rehash.RequireExactMatch,
            RotateSecurityStamp = _options.Rehash.RotateSecurityStamp,
            ReplaceManagers = _options.ReplaceManagers,
            UseEarlierHasher = _options.UseEarlierHasher,
            HasAllowList = _options.AllowedFormats.Count > 0,
            KeepsMemoryWhenIdle = _options.Queue.KeepMemoryWhenIdle,
        };
    }

    private Policy? BuildNamedPolicy(string name, Action<HashPolicy>? configure)
    {
        var options = _options.Copy();
        configure?.Invoke(options);
        if (_options.IsCheapForTests)
        {
            options.MakeCheap();
        }

        _errors.AddBindingErrors(options);
        return BuildPolicy(options, $"Policies:{name}:");
    }

    private Policy? BuildPolicy(HashPolicy options, string path) =>
        Try(() => SettingErrors.InApplicationCode(path, new PolicyBuilder(options, path, _applicationFormats).Build));

    private FormatCatalog BuildFormats(string[] written)
    {
        FormatSettings[] legacy =
        [
            .. _options.Legacy.Select(entry =>
                new FormatSettings(entry.Key, entry.Value.Enabled, entry.Value.Settings, entry.Value.Quirks)),
        ];
        return new FormatCatalogBuilder(legacy, [.. _options.AllowedFormats], _applicationFormats, _errors.Report)
            .Build(written);
    }

    private QueueLimits BuildQueue()
    {
        var queue = _options.Queue;
        return new(
            SettingException.InRange("Queue:Concurrency", queue.Concurrency ?? Environment.ProcessorCount, 1, 4096),
            queue.MemoryBudgetMiB is { } budget
                ? 1024L * SettingException.InRange("Queue:MemoryBudgetMiB", budget, 1, int.MaxValue)
                : Limits.MachineKiB / 2,
            SettingException.InRange("Queue:MaxLength", queue.MaxLength, 0, int.MaxValue),
            SettingException.InRange("Queue:MaxWait", queue.MaxWait, TimeSpan.Zero, LongestTime))
        {
            Room = queue.MemoryBudgetMiB is null ? MemoryRoom.OfThisProcess : null,
        };
    }

    private PepperKeySet BuildKeys()
    {
        var keys = ConfiguredKeys.Read(_options.Pepper);
        if (_hasKeySource && _options.Pepper.Keys.Count > 0)
        {
            throw new SettingException("Pepper:Keys is set, and a key source is registered. Remove one of the two.");
        }

        return _options.Pepper.Required && !_hasKeySource && keys.Current is null
            ? throw new SettingException("Pepper:Required is true, and no key is current. Set Pepper:Current.")
            : keys;
    }

    private CacheAges BuildCacheAges()
    {
        var cache = _options.Pepper.Cache;
        return new(
            SettingException.InRange("Pepper:Cache:FreshFor", cache.FreshFor, Moment, TimeSpan.MaxValue),
            SettingException.InRange("Pepper:Cache:MaxAge", cache.MaxAge, cache.FreshFor, TimeSpan.MaxValue),
            SettingException.InRange("Pepper:Cache:RetryInterval", cache.RetryInterval, TimeSpan.Zero, LongestTime),
            SettingException.InRange("Pepper:Cache:LoadTimeout", cache.LoadTimeout, Moment, LongestTime));
    }

    private TimingLimits BuildTiming()
    {
        var timing = _options.Timing;
        var cap = SettingException.InRange("Timing:Cap", timing.Cap, TimeSpan.Zero, TimeSpan.FromMinutes(1));
        if (_options.IsCheapForTests && cap == TimeSpan.Zero)
        {
            // Cheap hashing has set both to zero, so a floor was set on purpose.
            cap = timing.Floor;
        }

        return timing.Floor > cap
            ? throw new SettingException($"Timing:Floor is {timing.Floor}, above Timing:Cap ({cap}). Raise the cap.")
            : new(SettingException.InRange("Timing:Floor", timing.Floor, TimeSpan.Zero, cap), cap);
    }

    // Each of these could refuse the hashes that the earlier hasher writes.
    private bool CheckReadOnly() => _options.ReadOnly
        && (_options.Pepper.Required || _options.AllowedFormats.Count > 0 || !_options.UseEarlierHasher)
            ? throw new SettingException(
                "ReadOnly is true, so the earlier hasher's hashes must be read. Remove Pepper:Required, "
                + "AllowedFormats and UseEarlierHasher.")
            : _options.ReadOnly;

    private ExternalLimits BuildExternal() => new(
        SettingException.InRange("External:Timeout", _options.External.Timeout, Moment, LongestTime),
        SettingException.InRange("External:Concurrency", _options.External.Concurrency, 1, 4096));

    private NormalizationForm? BuildNormalization() => _options.Normalization switch
    {
        PasswordNormalization.None => null,
        var form when !Enum.IsDefined(form) =>
            throw new SettingException($"Normalization is {form}. Use None, NFC or NFKC."),
        var form when !UnicodeNormalizer.IsAvailable =>
            throw new SettingException($"Normalization is {form}, but {UnicodeNormalizer.UnavailableReason}."),
        PasswordNormalization.Nfc => NormalizationForm.FormC,
        _ => NormalizationForm.FormKC,
    };

    private T? Try<T>(Func<T> build) => _errors.Try(build);
}
