namespace Identity.PhcHasher.Tests.Support;

/// <summary>A key source that answers at once with what it holds, and fails while it holds nothing.</summary>
internal sealed class Vault : IPepperKeySource
{
    public PepperKeySet Keys { get; set; }

    /// <summary>Keys by the ids k1 to k9. The bytes of key n are all n, as in <see cref="App.Key1"/>.</summary>
    public static PepperKeySet SetOf(string current, params string[] ids) =>
        new(current, ids.Select(id => KeyValuePair.Create(id, KeyOf(id))));

    public static byte[] KeyOf(string id) => [.. Enumerable.Repeat((byte)(id[1] - '0'), 32)];

    public Task<PepperKeySet> LoadAsync(CancellationToken cancellationToken) =>
        Task.FromResult(Keys ?? throw new IOException());
}
