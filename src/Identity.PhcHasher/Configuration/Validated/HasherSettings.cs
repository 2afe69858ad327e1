using System.Text;
using Identity.PhcHasher.Formats;
using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Configuration;

internal sealed record QueueLimits(int Threads, long MemoryKiB, int MaxLength, TimeSpan MaxWait)
{
    /// <summary>Null when the application has set a memory budget of its own.</summary>
    public MemoryRoom? Room { get; init; }
}

internal sealed record CacheAges(TimeSpan FreshFor, TimeSpan MaxAge, TimeSpan RetryInterval, TimeSpan LoadTimeout);

internal sealed record TimingLimits(TimeSpan Floor, TimeSpan Cap);

internal sealed record ExternalLimits(TimeSpan Timeout, int Concurrency);

/// <summary>One valid state of the options, copied, so that nothing can change it afterwards.</summary>
internal sealed record HasherSettings
{
    public required Policy DefaultPolicy { get; init; }

    public required IReadOnlyDictionary<string, Policy> NamedPolicies { get; init; }

    public required FormatCatalog Formats { get; init; }

    public required Limits Limits { get; init; }

    public required QueueLimits Queue { get; init; }

    public required PepperKeySet ConfiguredKeys { get; init; }

    public required CacheAges CacheAges { get; init; }

    public required TimingLimits Timing { get; init; }

    public required ExternalLimits External { get; init; }

    public required NormalizationForm? Normalization { get; init; }

    public required bool PepperRequired { get; init; }

    public required bool AllowPlaintext { get; init; }

    public required bool ReadOnly { get; init; }

    public required bool RehashEnabled { get; init; }

    public required bool RequireExactMatch { get; init; }

    public required bool RotateSecurityStamp { get; init; }

    public required bool ReplaceManagers { get; init; }

    public required bool UseEarlierHasher { get; init; }

    public required bool HasAllowList { get; init; }

    public required bool KeepsMemoryWhenIdle { get; init; }

    /// <inheritdoc cref="DeriveContext.KeptBytes"/>
    public long KeptBytes => KeepsMemoryWhenIdle ? DefaultPolicy.Template.PooledBytes : 0;

    public (string Argon2, string Bcrypt) Engines =>
        (DefaultPolicy.Argon2Engine.Description, DefaultPolicy.BcryptEngine.Description);

    public bool HasWeakPolicy => NamedPolicies.Values.Append(DefaultPolicy).Any(p => !Owasp.IsMetBy(p.Template));

    /// <summary>Whether it is the format of a policy, or of the default policy that may have come before.</summary>
    public bool MayHaveWritten(string? format) => format == Argon2Format.Definition.Name
        || NamedPolicies.Values.Append(DefaultPolicy).Any(policy => policy.Format == format);

    public Policy? FindPolicy(string? name) => name is null ? DefaultPolicy : NamedPolicies.GetValueOrDefault(name);
}
