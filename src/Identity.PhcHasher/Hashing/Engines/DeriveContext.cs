namespace Identity.PhcHasher.Hashing;

/// <summary>How one derivation may run. None of it changes the result.</summary>
/// <param name="Progress">Receives the share done, from 0 to 1.</param>
/// <param name="SpareThreads">How many threads may work beside the calling one.</param>
/// <param name="Cancellation">Stops the derivation midway.</param>
internal readonly record struct DeriveContext(
    IProgress<double>? Progress = null,
    int SpareThreads = 0,
    CancellationToken Cancellation = default)
{
    public bool PreferKonscious { get; init; }

    public bool PreferBCryptNet { get; init; }

    /// <summary>The length of the one buffer that an idle process keeps; 0 for none.</summary>
    public long KeptBytes { get; init; }
}
