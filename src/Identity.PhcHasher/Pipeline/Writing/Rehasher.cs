using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Pipeline;

/// <summary>Turns a match that is due for a rehash into its result: advice, or for a login the new hash.</summary>
internal sealed class Rehasher(KeyProvider keyProvider)
{
    // Enough for a key source that works. After that the login goes on, and a later one rehashes.
    private static readonly TimeSpan RefreshPatience = TimeSpan.FromSeconds(1);

    /// <summary>The new string, not yet sealed; null if it cannot be computed, which must not fail the login.</summary>
    public static string? TryDerive(Attempt attempt, DeriveContext context)
    {
        try
        {
            return Hasher.Derive(attempt.Call.Policy.CreateFunction(), attempt.Password.Bytes!, attempt.Call, context);
        }
        catch (Exception error) when (error is OutOfMemoryException or MalformedHashException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>For a caller that will ask for a new hash itself, and so cannot keep the row's pepper key.</summary>
    public async ValueTask<VerifyResult> AdviseAsync(Attempt attempt, VerifyResult match) =>
        match.IsRehashRequested
        || attempt.Stored.YieldsToNewHash(await GetKeysAsync(attempt.Call).ConfigureAwait(false), attempt.Call)
            ? new(PasswordVerdict.ValidNeedsRehash, match.Format) { IsRehashRequested = match.IsRehashRequested }
            : match;

    /// <summary>For a login, with what <see cref="TryDerive"/> gave.</summary>
    public async ValueTask<VerifyResult> SealAsync(Attempt attempt, VerifyResult match, string? text)
    {
        var call = attempt.Call;
        var keys = await GetKeysAsync(call).ConfigureAwait(false);
        if (keys is null && !match.IsRehashRequested)
        {
            return match;
        }

        var result = text is null || keys is null
            ? HashUpdate.Refused("the new hash could not be computed")
            : Sealer.Seal(text, keys, attempt.Stored.NextKeyId(keys, call), call.Settings);
        return new(PasswordVerdict.ValidNeedsRehash, match.Format)
        {
            IsRehashRequested = match.IsRehashRequested,
            NewHash = result.Hash,
            WhyNoNewHash = result.Reason,
        };
    }

    private async ValueTask<PepperKeySet?> GetKeysAsync(Call call)
    {
        if (keyProvider.Fresh is { } keys)
        {
            return keys;
        }

        try
        {
            using var patience = new CancellationTokenSource(RefreshPatience);
            return await keyProvider.GetFreshAsync(call.Synchronous, patience.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
