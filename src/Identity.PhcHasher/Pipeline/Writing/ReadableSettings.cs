using Identity.PhcHasher.Configuration;
using Identity.PhcHasher.Formats;
using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Pipeline;

/// <summary>Builds the settings, and refuses those under which a policy writes what no login could verify.</summary>
internal static class ReadableSettings
{
    /// <summary>More than any built-in algorithm writes, with a pepper.</summary>
    public const int AmpleLength = 512;

    /// <inheritdoc cref="SettingsBuilder.Build(PhcPasswordHasherOptions, IReadOnlyList{IPasswordHashFormat}, bool)"/>
    public static HasherSettings Build(
        PhcPasswordHasherOptions options, IReadOnlyList<IPasswordHashFormat> applicationFormats, bool hasKeySource)
    {
        var settings = SettingsBuilder.Build(options, applicationFormats, hasKeySource);
        var errors = new SettingErrors(options);
        errors.Try(() => Check(settings.DefaultPolicy, "", hasKeySource, settings, options));
        foreach (var (name, policy) in settings.NamedPolicies)
        {
            errors.Try(() => Check(policy, $"Policies:{name}:", hasKeySource, settings, options));
        }

        errors.ThrowIfAny();
        return settings;
    }

    private static Policy Check(
        Policy policy, string path, bool hasKeySource, HasherSettings settings, PhcPasswordHasherOptions options)
    {
        if ((hasKeySource || settings.ConfiguredKeys.Current is not null) && policy.IsIdentityV3)
        {
            throw new SettingException(
                $"{path}Algorithm is IdentityV3, which has no place for a pepper. Use another algorithm, or remove "
                + (hasKeySource ? "the key source." : "Pepper:Current."));
        }

        // Reading back loads every format, which is slow. Without format settings, only a limit can keep a hash out.
        var cost = policy.Template.CostFor(settings.Limits.PasswordBytes);
        var isPlainlyReadable = settings.Formats == FormatCatalog.Default
            && options.Limits.StoredLength >= AmpleLength
            && (settings.Limits.Check(cost) ?? Limits.CheckMachine(cost) ?? CheckBudget(cost, options)) is null;
        return isPlainlyReadable ? policy : ReadBack(policy, path, hasKeySource, settings, options);
    }

    private static Policy ReadBack(
        Policy policy, string path, bool hasKeySource, HasherSettings settings, PhcPasswordHasherOptions options)
    {
        var text = SettingErrors.InApplicationCode(path, policy.Decoy);
        var (name, stored) = (policy.Template.Name, StoredHashReader.Parse(text, settings.Formats));
        if (stored.Problem is not null || stored.Format != policy.Format)
        {
            var cause = stored.Problem?.Cause ?? $"it is taken for {stored.Format}";
            throw new SettingException($"{path}Algorithm is {name}, whose output is not read back: {cause}. Fix it.");
        }

        // A key source may name any id later, so the longest one stands in for it.
        var keys = hasKeySource ? KeysWith(new('k', PepperKeySet.MaxIdLength)) : settings.ConfiguredKeys;
        var cost = stored.CostFor(settings.Limits.PasswordBytes);
        var refusal = settings.Limits.Check(cost)
            ?? Sealer.Seal(text, keys, keys.Current, settings).Reason
            ?? CheckBudget(cost, options);
        var numbers = string.Join(",", policy.Template.Parameters.Select(number => $"{number.Key}={number.Value}"));
        return refusal is null ? policy : throw new SettingException(
            $"{path}Algorithm is {name} with {numbers}, which would lock users out: {refusal}. "
            + $"Lower the cost ({CostKeys(policy)}), or raise that limit.");
    }

    private static string? CheckBudget(Cost cost, PhcPasswordHasherOptions options) =>
        cost.MemoryKiB > options.Queue.MemoryBudgetMiB * 1024L
            ? $"one hash takes more than Queue:MemoryBudgetMiB, which is {options.Queue.MemoryBudgetMiB}"
            : null;

    private static PepperKeySet KeysWith(string id) => new(id, [new(id, new byte[PepperKeySet.MinimumKeyLength])]);

    private static string CostKeys(Policy policy) => policy.Format switch
    {
        "argon2" => "Argon2:MemoryKiB, Argon2:Iterations, Argon2:Parallelism",
        "scrypt" => "Scrypt:LogN, Scrypt:BlockSize, Scrypt:Parallelism",
        "bcrypt" => "Bcrypt:Cost",
        "pbkdf2" or "aspnet-identity" => "Pbkdf2:Iterations",
        _ => nameof(IPasswordHashAlgorithm.CreateRecipe),
    };
}
