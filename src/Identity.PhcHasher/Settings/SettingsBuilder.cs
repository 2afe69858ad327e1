using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Formats;
using Identity.PhcHasher.Pepper;
using Identity.PhcHasher.Pipeline;
using Identity.PhcHasher.Policies;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Settings;

/// <summary>Validates the options by building what they describe, so that the two cannot disagree.</summary>
internal sealed class SettingsBuilder
{
    private static readonly TimeSpan LongestTime = TimeSpan.FromDays(24);

    private readonly PhcPasswordHasherOptions _options;
    private readonly IReadOnlyList<IPasswordHashFormat> _applicationFormats;
    private readonly bool _hasKeySource;
    private readonly List<string> _errors;

    private SettingsBuilder(
        PhcPasswordHasherOptions options, IReadOnlyList<IPasswordHashFormat> applicationFormats, bool hasKeySource) =>
        (_options, _applicationFormats, _hasKeySource, _errors) =
            (options, applicationFormats, hasKeySource, [.. options.BindingErrors]);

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
        ThrowIfInvalid();

        var decoy = Try(() => CheckPolicy(main!, "", formats, limits!));
        foreach (var (name, policy) in named)
        {
            Try(() => CheckPolicy(policy!, $"Policies:{name}:", formats, limits!));
        }

        ThrowIfInvalid();
        return new()
        {
            DefaultPolicy = main!,
            NamedPolicies = named!,
            Formats = formats,
            Limits = limits!,
            Queue = queue!,
            ConfiguredKeys = keys!,
            CacheAges = ages!,
            Padding = new(decoy!),
            Engine = Argon2EngineChoice.For(_options.Argon2.Engine)!.Description,
            PepperRequired = _options.Pepper.Required,
            AllowPlaintext = _options.AllowPlaintext,
            RehashEnabled = _options.Rehash.Enabled,
            RequireExactMatch = _options.Rehash.RequireExactMatch,
            RotateSecurityStamp = _options.Rehash.RotateSecurityStamp,
            ReplaceManagers = _options.ReplaceManagers,
            UseEarlierHasher = _options.UseEarlierHasher,
            HasAllowList = _options.AllowedFormats.Count > 0,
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

        _errors.AddRange(options.BindingErrors);
        return BuildPolicy(options, $"Policies:{name}:");
    }

    private Policy? BuildPolicy(HashPolicy options, string path) =>
        Try(() => InApplicationCode(path, new PolicyBuilder(options, path, _applicationFormats).Build));

    private FormatCatalog BuildFormats(string[] written)
    {
        FormatSettings[] legacy =
        [
            .. _options.Legacy.Select(entry =>
                new FormatSettings(entry.Key, entry.Value.Enabled, entry.Value.Settings, entry.Value.Quirks)),
        ];
        return new FormatCatalogBuilder(legacy, [.. _options.AllowedFormats], _applicationFormats, Report)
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
            SettingException.InRange("Queue:MaxWait", queue.MaxWait, TimeSpan.Zero, LongestTime));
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
        var moment = TimeSpan.FromMilliseconds(1);
        return new(
            SettingException.InRange("Pepper:Cache:FreshFor", cache.FreshFor, moment, TimeSpan.MaxValue),
            SettingException.InRange("Pepper:Cache:MaxAge", cache.MaxAge, cache.FreshFor, TimeSpan.MaxValue),
            SettingException.InRange("Pepper:Cache:RetryInterval", cache.RetryInterval, TimeSpan.Zero, LongestTime),
            SettingException.InRange("Pepper:Cache:LoadTimeout", cache.LoadTimeout, moment, LongestTime));
    }

    // Reads back a string of the policy, as a login would. That string then serves as the decoy.
    private StoredHash CheckPolicy(Policy policy, string path, FormatCatalog formats, Limits limits)
    {
        var peppers = _hasKeySource || !string.IsNullOrEmpty(_options.Pepper.Current);
        if (policy.IsIdentityV3 && peppers)
        {
            throw new SettingException(
                $"{path}Algorithm is IdentityV3, which has no place for a pepper. Use another algorithm, or remove "
                + (_hasKeySource ? "the key source." : "Pepper:Current."));
        }

        var text = InApplicationCode(path, policy.Decoy);
        var decoy = StoredHashReader.Parse(text, formats);
        var (name, cost) = (policy.Template.Name, decoy.CostFor(limits.PasswordBytes));
        if (decoy.Problem is not null || decoy.Format != policy.Format)
        {
            var cause = decoy.Problem?.Cause ?? $"it is taken for {decoy.Format}";
            throw new SettingException($"{path}Algorithm is {name}, whose output is not read back: {cause}. Mend it.");
        }

        var length = text.Length + (peppers ? PepperSeal.MaxGrowth : 0);
        var refusal = limits.Check(cost) ?? limits.CheckStoredLength(length) ?? Limits.CheckMachine(cost)
            ?? (cost.MemoryKiB > _options.Queue.MemoryBudgetMiB * 1024L
                ? $"one hash takes more than Queue:MemoryBudgetMiB, which is {_options.Queue.MemoryBudgetMiB}"
                : null);
        var numbers = string.Join(",", policy.Template.Parameters.Select(number => $"{number.Key}={number.Value}"));
        return refusal is null ? decoy : throw new SettingException(
            $"{path}Algorithm is {name} with {numbers}, which could never be verified: {refusal}. "
            + $"Lower the cost ({CostKeys(policy)}), or raise that limit.");
    }

    private static string CostKeys(Policy policy) => policy.Format switch
    {
        "argon2" => "Argon2:MemoryKiB, Argon2:Iterations, Argon2:Parallelism",
        "scrypt" => "Scrypt:LogN, Scrypt:BlockSize, Scrypt:Parallelism",
        "bcrypt" => "Bcrypt:Cost",
        "pbkdf2" or "aspnet-identity" => "Pbkdf2:Iterations",
        _ => nameof(IPasswordHashAlgorithm.CreateRecipe),
    };

    private static T InApplicationCode<T>(string path, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (MalformedHashException error)
        {
            throw new SettingException($"{path}Algorithm cannot write a hash: {error.Message}. Mend its code.");
        }
    }

    private T? Try<T>(Func<T> build) => SettingException.Collect(Report, build);

    private void Report(string error) => _errors.Add($"{_options.SectionPath}:{error}");

    private void ThrowIfInvalid()
    {
        if (_errors.Count > 0)
        {
            throw new OptionsValidationException(
                Options.DefaultName, typeof(PhcPasswordHasherOptions), [.. _errors.Distinct()]);
        }
    }
}
