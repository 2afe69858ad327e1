using Identity.PhcHasher.Kdf;

namespace Identity.PhcHasher.Recipes;

/// <summary>How a password becomes a digest: steps that transform it, then a function.</summary>
internal sealed record Recipe(HashFunction Function, params InputStep[] Steps)
{
    /// <summary>The function's salt or, for a plain digest, the last public bytes joined to the password.</summary>
    public byte[] Salt => Function.Salt.Length > 0
        ? Function.Salt
        : Steps.LastOrDefault(step => step.Kind is StepKind.Prepend or StepKind.Append)?.Data ?? [];

    /// <summary>The most by which the steps can multiply a password's length.</summary>
    public double Growth => Steps.Aggregate(1.0, (growth, step) => growth * step.Kind.Growth());

    public Cost CostFor(int passwordLength)
    {
        if (Steps.Length == 0)
        {
            return Function.CostFor(passwordLength);
        }

        var joined = Steps.Sum(step => (step.Secret?.Value ?? step.Data)?.Length ?? 0);
        return Function.CostFor((int)Math.Min((passwordLength + joined) * Growth, int.MaxValue));
    }

    public Recipe After(params InputStep[] first) => this with { Steps = [.. first, .. Steps] };

    /// <summary>False when the recipe does not apply to this password, and so cannot match it.</summary>
    public bool TryDerive(SecretBytes password, Span<byte> digest, in DeriveContext context, out bool provesPassword)
    {
        provesPassword = false;
        using var input = new PasswordInput(password);
        foreach (var step in Steps)
        {
            if (!step.Apply(input))
            {
                return false;
            }
        }

        Function.Derive(input.Bytes, digest, context);
        provesPassword = !input.Folded && Function.Proves(input);
        return true;
    }
}
