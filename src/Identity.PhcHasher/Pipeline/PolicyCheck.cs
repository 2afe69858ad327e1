using Identity.PhcHasher.Formats;
using Identity.PhcHasher.Policies;
using Identity.PhcHasher.Settings;

namespace Identity.PhcHasher.Pipeline;

/// <summary>Refuses settings under which a policy would write a string that no login could verify.</summary>
internal static class PolicyCheck
{
    // A key source may name any id later, so the longest one stands in for it.
    private static readonly PepperKeySet AnyKeys = KeysWith(new('k', PepperKeySet.MaxIdLength));

    /// <inheritdoc cref="SettingsBuilder.Build(PhcPasswordHasherOptions, IReadOnlyList{IPasswordHashFormat}, bool)"/>
    public static HasherSettings BuildSettings(
        PhcPasswordHasherOptions options, IReadOnlyList<IPasswordHashFormat> applicationFormats, bool hasKeySource)
    {
        var settings = SettingsBuilder.Build(options, applicationFormats, hasKeySource);
        var keys = hasKeySource ? AnyKeys : settings.ConfiguredKeys;
        var errors = new SettingErrors(options);
        errors.Try(() => Check(settings.DefaultPolicy, "", keys, settings, options));
        foreach (var (name, policy) in settings.NamedPolicies)
        {
            errors.Try(() => Check(policy, $"Policies:{name}:", keys, settings, options));
        }

        errors.ThrowIfAny();
        return settings;
    }

    private static Policy Check(
        Policy policy, string path, PepperKeySet keys, HasherSettings settings, PhcPasswordHasherOptions options)
    {
        if (policy.IsIdentityV3 && keys.Current is not null)
        {
            throw new SettingException(
                $"{path}Algorithm is IdentityV3, which has no place for a pepper. Use another algorithm, or remove "
                + (keys == AnyKeys ? "the key source." : "Pepper:Current."));
        }

        var text = SettingErrors.InApplicationCode(path, policy.Decoy);
        var (name, stored) = (policy.Template.Name, StoredHashReader.Parse(text, settings.Formats));
        if (stored.Problem is not null || stored.Format != policy.Format)
        {
            var cause = stored.Problem?.Cause ?? $"it is taken for {stored.Format}";
            throw new SettingException($"{path}Algorithm is {name}, whose output is not read back: {cause}. Fix it.");
        }

        var (cost, budget) = (stored.CostFor(settings.Limits.PasswordBytes), options.Queue.MemoryBudgetMiB);
        var refusal = settings.Limits.Check(cost)
            ?? Sealer.Seal(text, keys, keys.Current, settings).Reason
            ?? (cost.MemoryKiB > budget * 1024L
                ? $"one hash takes more than Queue:MemoryBudgetMiB, which is {budget}"
                : null);
        var numbers = string.Join(",", policy.Template.Parameters.Select(number => $"{number.Key}={number.Value}"));
        return refusal is null ? policy : throw new SettingException(
            $"{path}Algorithm is {name} with {numbers}, which would lock users out: {refusal}. "
            + $"Lower the cost ({CostKeys(policy)}), or raise that limit.");
    }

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
