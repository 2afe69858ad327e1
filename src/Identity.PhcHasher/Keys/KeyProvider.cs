using Identity.PhcHasher.Pipeline;

namespace Identity.PhcHasher.Keys;

/// <summary>The pepper keys of a call: the key source's if there is one, or else the configured ones.</summary>
internal sealed class KeyProvider(PepperKeyCache? cache)
{
    public const string SourceIsDown = "the pepper key source has no keys to serve";

    /// <summary>Null while the key source is down.</summary>
    public ValueTask<PepperKeySet?> GetAsync(string? wantedId, Call call) =>
        cache?.GetAsync(wantedId, call.Synchronous, call.Cancellation) ?? new(call.Settings.ConfiguredKeys);
}
