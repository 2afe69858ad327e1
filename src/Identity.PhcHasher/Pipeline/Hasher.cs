using Identity.PhcHasher.Admission;
using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Keys;
using Identity.PhcHasher.Pepper;
using Identity.PhcHasher.Recipes;

namespace Identity.PhcHasher.Pipeline;

/// <summary>Makes new hashes.</summary>
internal sealed class Hasher(AdmissionQueue queue, KeyProvider keyProvider)
{
    public static string? Refusal(Password password, Call call) => password.Bytes is { } bytes
        ? call.Policy.Refusal(bytes.Span)
        : $"Passwords must be at most {call.Settings.Limits.PasswordBytes} bytes long.";

    /// <summary>The string, without a pepper. The caller holds a place in the queue.</summary>
    public static string Derive(HashFunction function, SecretBytes password, Call call, DeriveContext context)
    {
        var progress = StagedProgress.Over(ref context, 1);
        using var digest = new SecretBytes(function.Length);
        function.Derive(password.Span, digest.Span, context);
        progress?.Complete();
        return call.Policy.Spell(function, digest.Span);
    }

    /// <summary>Whether hashes can be written with these keys, and read back.</summary>
    public static bool CanWriteWith(PepperKeySet? keys, Call call) =>
        keys is not null && (keys.Current is not null || !call.Settings.PepperRequired);

    /// <summary>Takes over the password, and wipes it.</summary>
    public async ValueTask<string> HashAsync(Password password, Call call)
    {
        using var owned = password;
        if (Refusal(password, call) is { } refusal)
        {
            throw new ArgumentException(refusal, nameof(password));
        }

        var function = CreateFunction(call.Options, call);
        var keys = await keyProvider.GetAsync(null, call).ConfigureAwait(false);
        if (!CanWriteWith(keys, call))
        {
            throw new InvalidOperationException("Cannot hash: the pepper key source has no current key to serve.");
        }

        var bytes = password.Bytes!;
        var cost = function.CostFor(bytes.Array.Length);
        var hash = await queue.RunAsync("hash", cost, call, context => Derive(function, bytes, call, context))
            .ConfigureAwait(false);
        hash = PepperSeal.Close(hash, keys!, keys!.Current);
        return call.Settings.Limits.CheckStoredLength(hash.Length) is { } tooLong
            ? throw new InvalidOperationException($"The hash could not be verified later: {tooLong}.")
            : hash;
    }

    private static HashFunction CreateFunction(HashCallOptions? options, Call call)
    {
        try
        {
            return call.Policy.CreateFunction(options?.Salt?.ToArray());
        }
        catch (MalformedHashException error) when (options?.Salt is not null)
        {
            throw new ArgumentException($"The salt is unfit: {error.Message}.", nameof(options));
        }
    }
}
