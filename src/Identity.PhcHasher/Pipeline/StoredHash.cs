using Identity.PhcHasher.Formats;
using Identity.PhcHasher.Recipes;
using Identity.PhcHasher.Wrapping;

namespace Identity.PhcHasher.Pipeline;

/// <summary>A stored string that has been recognised, parsed and held against the limits.</summary>
internal sealed record StoredHash
{
    /// <summary>Why no password can be checked against it; null if one can.</summary>
    public VerifyResult? Problem { get; init; }

    /// <summary>The string without padding or pepper; null if the pepper could not be taken off.</summary>
    public string? Text { get; init; }

    public string? KeyId { get; init; }

    /// <summary>The keys that were in force when it was read; null while the key source is down.</summary>
    public PepperKeySet? Keys { get; init; }

    /// <summary>The readings that the string itself gives.</summary>
    public Reading[] OwnReadings { get; init; } = [];

    /// <summary>Those and the ones that configuration adds, in the order in which they are tried.</summary>
    public List<Reading> Readings { get; init; } = [];

    /// <summary>Of a wrapped hash, the function that each reading's digest goes through.</summary>
    public HashFunction? Outer { get; init; }

    public string? Format => Outer is not null ? FormatCatalogBuilder.WrappedName
        : Readings.Count > 0 ? Readings[0].Format
        : Problem?.Format;

    public StoredHash Failed(PasswordVerdict verdict, string? cause, string? format = null) =>
        this with { Problem = new(verdict, format ?? Format, cause) };

    /// <summary>What a wrong password costs: every reading, through both layers.</summary>
    public Cost CostFor(int passwordLength)
    {
        var outer = Outer?.CostFor(WrapFormat.OuterInputLength) ?? default;
        Cost total = default;
        foreach (var reading in Readings)
        {
            total += reading.Recipe.CostFor(passwordLength) + outer;
        }

        return total;
    }

    public RehashReasons RehashReasonsUnder(Call call) => Problem is not null
        ? RehashReasons.None
        : (Keys?.IsCurrent(KeyId) == false ? RehashReasons.Pepper : RehashReasons.None)
            | (Outer is null
                ? call.Policy.Judge(Text!, Readings[0], call.Settings.RequireExactMatch)
                : RehashReasons.Wrapped);
}
