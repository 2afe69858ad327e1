using System.Diagnostics;
using System.Text;
using Identity.PhcHasher.Configuration;
using Identity.PhcHasher.Pipeline;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher;

/// <summary>
/// Hashes, verifies, inspects and upgrades passwords, with or without Identity. One instance serves all threads, and
/// should, since it holds the queue. Text is hashed as UTF-8: never trimmed, and normalized only if the options say so.
/// Any call that hashes may throw <see cref="PasswordHasherBusyException"/>; asynchronous ones hold no pool thread.
/// </summary>
public sealed class PasswordHashService
{
    private readonly Func<HasherSettings> _settings;
    private readonly KeyProvider _keys;
    private readonly Hasher _hasher;
    private readonly Updater _updater;

    /// <summary>Makes a service outside dependency injection. It logs nothing.</summary>
    /// <param name="options">Read once; by default, Argon2id with 64 MiB and 3 passes.</param>
    /// <exception cref="OptionsValidationException">An option is invalid.</exception>
    public PasswordHashService(PhcPasswordHasherOptions? options = null)
        : this(options ?? new(), sharedQueue: null)
    {
    }

    internal PasswordHashService(PhcPasswordHasherOptions options, AdmissionQueue? sharedQueue)
        : this(
            Fixed(ReadableSettings.Build(options, [], hasKeySource: false)),
            null,
            () => null,
            Telemetry.Unlogged,
            TimeProvider.System,
            sharedQueue)
    {
    }

    internal PasswordHashService(
        Func<HasherSettings> settings,
        PepperKeyCache? keyCache,
        Func<string?> currentClient,
        Telemetry telemetry,
        TimeProvider time,
        AdmissionQueue? sharedQueue = null)
    {
        Queue = sharedQueue ?? new(() => settings().Queue, currentClient, time, telemetry);
        (_settings, _keys, Telemetry) = (settings, new(keyCache, settings), telemetry);
        _hasher = new(Queue, _keys);
        _updater = new(Queue, _keys);
        Verifier = new(Queue, _keys, settings, time, telemetry);
    }

    internal HasherSettings Settings => _settings();

    internal Telemetry Telemetry { get; }

    internal AdmissionQueue Queue { get; }

    internal Verifier Verifier { get; }

    /// <summary>Whether bcrypt would ignore the end of this password, which is so past 72 bytes of UTF-8.</summary>
    /// <param name="password">The password.</param>
    public static bool BcryptWouldCut(string password) => Policy.BcryptWouldCut(Encoding.UTF8.GetByteCount(password));

    /// <summary>Gives the string to store for a password.</summary>
    /// <param name="password">The password.</param>
    /// <param name="options">A named policy, a salt, progress.</param>
    /// <param name="cancellationToken">Stops the wait, and Argon2 or scrypt midway.</param>
    /// <exception cref="ArgumentException">
    /// <see cref="CheckNewPassword"/> refuses it, or an option is not valid.
    /// </exception>
    /// <exception cref="InvalidOperationException">No fresh pepper keys can be loaded.</exception>
    /// <exception cref="InsufficientMemoryException">The hash cannot get its memory.</exception>
    public string Hash(
        string password, HashCallOptions? options = null, CancellationToken cancellationToken = default) =>
        Result(HashUnder(password, Begin(options, synchronous: true, cancellationToken)));

    /// <inheritdoc cref="Hash(string, HashCallOptions?, CancellationToken)"/>
    public string Hash(
        ReadOnlySpan<byte> password, HashCallOptions? options = null, CancellationToken cancellationToken = default) =>
        Result(HashUnder(password, Begin(options, synchronous: true, cancellationToken)));

    /// <inheritdoc cref="Hash(string, HashCallOptions?, CancellationToken)"/>
    public Task<string> HashAsync(
        string password, HashCallOptions? options = null, CancellationToken cancellationToken = default) =>
        HashUnder(password, Begin(options, synchronous: false, cancellationToken)).AsTask();

    /// <inheritdoc cref="Hash(string, HashCallOptions?, CancellationToken)"/>
    public Task<string> HashAsync(
        ReadOnlySpan<byte> password, HashCallOptions? options = null, CancellationToken cancellationToken = default) =>
        HashUnder(password, Begin(options, synchronous: false, cancellationToken)).AsTask();

    /// <summary>Checks a password. No stored string and no password makes it throw.</summary>
    /// <param name="storedHash">The string as the database returned it.</param>
    /// <param name="password">The password.</param>
    /// <param name="options">The policy that decides on a rehash, and progress.</param>
    /// <param name="cancellationToken">Stops the wait, and Argon2 or scrypt midway.</param>
    public VerifyResult Verify(
        string? storedHash,
        string? password,
        HashCallOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Result(VerifyUnder(storedHash, password, Begin(options, synchronous: true, cancellationToken)));

    /// <inheritdoc cref="Verify(string?, string?, HashCallOptions?, CancellationToken)"/>
    public VerifyResult Verify(
        string? storedHash,
        ReadOnlySpan<byte> password,
        HashCallOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Result(VerifyUnder(storedHash, password, Begin(options, synchronous: true, cancellationToken)));

    /// <inheritdoc cref="Verify(string?, string?, HashCallOptions?, CancellationToken)"/>
    public Task<VerifyResult> VerifyAsync(
        string? storedHash,
        string? password,
        HashCallOptions? options = null,
        CancellationToken cancellationToken = default) =>
        VerifyUnder(storedHash, password, Begin(options, synchronous: false, cancellationToken)).AsTask();

    /// <inheritdoc cref="Verify(string?, string?, HashCallOptions?, CancellationToken)"/>
    public Task<VerifyResult> VerifyAsync(
        string? storedHash,
        ReadOnlySpan<byte> password,
        HashCallOptions? options = null,
        CancellationToken cancellationToken = default) =>
        VerifyUnder(storedHash, password, Begin(options, synchronous: false, cancellationToken)).AsTask();

    /// <summary>
    /// A whole login, for an application without Identity. A failure takes the same time whether or not the user
    /// exists. After a match, save <see cref="VerifyResult.NewHash"/> if it is not null.
    /// </summary>
    /// <param name="storedHash">The string as the database returned it, or null for an unknown user.</param>
    /// <param name="password">The password.</param>
    /// <param name="options">The policy of the new hash, and progress.</param>
    /// <param name="cancellationToken">Stops the wait in the queue. A check that has begun runs to its end.</param>
    public async Task<VerifyResult> VerifyAndUpgradeAsync(
        string? storedHash,
        string? password,
        HashCallOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        var clock = new LoginClock();
        var call = Begin(options, synchronous: false, cancellationToken) with { Login = clock };
        var result = await VerifyUnder(storedHash, password, call).ConfigureAwait(false);
        clock.HasFailed = !result.IsMatch;
        await Verifier.Timing.EndAsync(clock, call.Settings).ConfigureAwait(false);
        return result;
    }

    /// <summary>Why the policy cannot store this password, in words for its owner; null if it can.</summary>
    /// <param name="password">The password.</param>
    /// <param name="options">A named policy.</param>
    public string? CheckNewPassword(string password, HashCallOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(password);
        return RefusalUnder(password, Begin(options));
    }

    /// <summary>Describes a stored string without hashing. No string makes it throw.</summary>
    /// <param name="storedHash">The string as the database returned it.</param>
    /// <param name="options">The policy to compare it with.</param>
    public HashInfo Inspect(string? storedHash, HashCallOptions? options = null)
    {
        var call = Begin(options);
        var stored = Read(storedHash, call);
        return new(stored, stored.RehashReasonsUnder(call));
    }

    /// <summary>Whether the string is readable, a rehash is due, and a new hash may take its place.</summary>
    /// <param name="storedHash">The string as the database returned it.</param>
    /// <param name="options">The policy to compare it with.</param>
    public bool NeedsRehash(string? storedHash, HashCallOptions? options = null)
    {
        var call = Begin(options);
        var stored = Read(storedHash, call);
        return call.Settings.RehashEnabled
            && stored.RehashReasonsUnder(call) != RehashReasons.None
            && stored.YieldsToNewHash(stored.FreshKeys, call);
    }

    /// <summary>
    /// Turns a hash that is due for a rehash into the policy's hash of its digest. Plaintext is simply hashed, and a
    /// hash that lacks only the current pepper gets just that.
    /// </summary>
    /// <param name="storedHash">The string as the database returned it.</param>
    /// <param name="options">A named policy, and progress.</param>
    /// <param name="cancellationToken">Stops the wait, and Argon2 or scrypt midway.</param>
    public HashUpdate Wrap(
        string? storedHash, HashCallOptions? options = null, CancellationToken cancellationToken = default) =>
        Result(_updater.WrapAsync(storedHash, Begin(options, synchronous: true, cancellationToken)));

    /// <inheritdoc cref="Wrap"/>
    public Task<HashUpdate> WrapAsync(
        string? storedHash, HashCallOptions? options = null, CancellationToken cancellationToken = default) =>
        _updater.WrapAsync(storedHash, Begin(options, synchronous: false, cancellationToken)).AsTask();

    /// <summary>The outcome and length that <see cref="Wrap"/> would give, without hashing.</summary>
    /// <param name="storedHash">The string as the database returned it.</param>
    /// <param name="options">A named policy.</param>
    public HashUpdate PreviewWrap(string? storedHash, HashCallOptions? options = null) =>
        Result(_updater.WrapAsync(storedHash, Begin(options), preview: true)).AsPreview();

    /// <summary>Encrypts a hash under the current pepper key, whether it has an older one or none.</summary>
    /// <param name="storedHash">The string as the database returned it.</param>
    public HashUpdate RotatePepper(string? storedHash) => Result(_updater.RotateAsync(storedHash, Begin(null)));

    /// <summary>Gives back the hash as it was before it got its pepper.</summary>
    /// <param name="storedHash">The string as the database returned it.</param>
    public HashUpdate RemovePepper(string? storedHash) => Result(_updater.RemoveAsync(storedHash, Begin(null)));

    internal Call Begin(HashCallOptions? options, bool synchronous = true, CancellationToken cancellation = default)
    {
        var settings = Settings;
        var policy = settings.FindPolicy(options?.Policy)
            ?? throw new ArgumentException($"There is no policy named '{options?.Policy}'.", nameof(options));
        return new(settings, policy, options, synchronous, cancellation);
    }

    // A synchronous call shares the asynchronous code, but blocks wherever that would yield.
    internal static T Result<T>(ValueTask<T> call) => call.IsCompleted
        ? call.GetAwaiter().GetResult()
        : throw new UnreachableException("A synchronous call yielded.");

    internal static string? RefusalUnder(string password, Call call)
    {
        using var bytes = Password.From(password, call);
        return Hasher.Refusal(bytes, call);
    }

    internal ValueTask<string> HashUnder(string password, Call call)
    {
        ArgumentNullException.ThrowIfNull(password);
        return _hasher.HashAsync(Password.From(password, call), call);
    }

    internal ValueTask<VerifyResult> VerifyUnder(string? storedHash, string? password, Call call) =>
        Verifier.VerifyAsync(storedHash, Password.From(password, call), call);

    private static Func<HasherSettings> Fixed(HasherSettings settings) => () => settings;

    private StoredHash Read(string? storedHash, Call call) =>
        Result(StoredHashReader.ReadAsync(storedHash, passwordLength: 0, _keys, call));

    private ValueTask<string> HashUnder(ReadOnlySpan<byte> password, Call call) =>
        _hasher.HashAsync(Password.From(password, call), call);

    private ValueTask<VerifyResult> VerifyUnder(string? storedHash, ReadOnlySpan<byte> password, Call call) =>
        Verifier.VerifyAsync(storedHash, Password.From(password, call), call);
}
