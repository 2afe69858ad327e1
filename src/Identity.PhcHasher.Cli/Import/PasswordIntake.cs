using Identity.PhcHasher.Cli.Settings;

namespace Identity.PhcHasher.Cli.Import;

/// <param name="Format">What the source holds: a format's name, or <c>plaintext</c>.</param>
/// <param name="Length">Of the string that will be stored.</param>
/// <param name="IsSlow">Whether making that string takes a hash.</param>
/// <param name="Make">Gives that string, or throws <see cref="RowException"/>.</param>
internal sealed record PlannedPassword(string Format, int Length, bool IsSlow, Func<CancellationToken, string> Make);

/// <summary>Decides what is stored for a password: always a string that the application can read.</summary>
internal sealed class PasswordIntake(AppSettings settings, bool wrap) : IDisposable
{
    private const string Plaintext = "plaintext";

    // Below this, what resembles a damaged hash is more likely a password with a $ or | in it.
    private const int ShortestDamagedHash = 20;

    private readonly ConfiguredHasher _application = settings.CreateHasher();

    // These two settings govern what is stored, and what comes in is not stored as it is.
    private readonly ConfiguredHasher _incoming =
        settings.CreateHasher(options => (options.Pepper.Required, options.AllowPlaintext) = (false, true));

    private readonly Lazy<ConfiguredHasher> _withoutSettings = new(() => settings.CreateHasher(options =>
    {
        options.Legacy.Clear();
        options.AllowedFormats.Clear();
        options.Pepper.Required = false;
        options.AllowPlaintext = true;
    }));
    private int? _newHashLength;

    public PasswordHashService Application => _application.Service;

    /// <summary>What is done to hashes on their way in, in words; empty for nothing.</summary>
    public string Treatment => string.Join(", ", new[]
    {
        wrap ? "wrapped where weak" : null,
        PepperKey is null ? null : $"under pepper key {PepperKey}",
    }.OfType<string>());

    /// <summary>Set by the review.</summary>
    public bool SourceHasHashes { get; set; }

    /// <summary>The names under <c>Legacy</c> that are not turned off, as the settings spell them.</summary>
    public IEnumerable<string> ConfiguredFormats =>
        _application.Options.Legacy.Where(format => format.Value.Enabled != false).Select(format => format.Key);

    private string? PepperKey => _application.PepperKey;

    private PasswordHashService Incoming => _incoming.Service;

    /// <summary>Null if there is no password. Of one value given as both, what is not a hash is plaintext.</summary>
    /// <exception cref="RowException">The value cannot be stored.</exception>
    public PlannedPassword? Plan(string? hash, string? plaintext)
    {
        if (hash is null || (hash == plaintext && !LooksHashed(hash)))
        {
            return plaintext is null ? null : PlanPlaintext(plaintext);
        }

        return PlanHash(hash);
    }

    /// <summary>What the library makes of a value from the source.</summary>
    public HashInfo Inspect(string value) => Read(value).Info;

    /// <summary>The format that the string itself shows; null if it takes a setting to read it.</summary>
    public string? FormatWithoutSettings(string value) => OwnFormatOf(Read(value).Hash);

    public bool LooksHashed(string value) => Blanks.Trim(value) is var text && (HashShape.Matches(text)
        || (Incoming.Inspect(text) is var info
            && (info.IsReadable || (info.Format is not null && text.Length >= ShortestDamagedHash))));

    public void Dispose()
    {
        _application.Dispose();
        _incoming.Dispose();
        if (_withoutSettings.IsValueCreated)
        {
            _withoutSettings.Value.Dispose();
        }
    }

    // [hash]:[salt] leaves a bare colon in a row without a salt, as where newer hashes hold their own.
    private static string? WithoutEmptySalt(string joined) => joined switch
    {
        [.. var hash, ':'] => hash,
        [':', .. var hash] => hash,
        _ => null,
    };

    private (string Hash, HashInfo Info) Read(string value)
    {
        var hash = Blanks.Trim(value).TrimEnd('\0');
        var info = Incoming.Inspect(hash);
        if (info.IsReadable || WithoutEmptySalt(hash) is not { } alone)
        {
            return (hash, info);
        }

        // It must show its own format. A bare digest could as well be the salt of a row without a hash.
        var ofAlone = Incoming.Inspect(alone);
        var isWholeHash = ofAlone is { IsReadable: true, IsPlaintext: false } && OwnFormatOf(alone) is not null;
        return isWholeHash ? (alone, ofAlone) : (hash, info);
    }

    private string? OwnFormatOf(string hash) =>
        _withoutSettings.Value.Service.Inspect(hash) is { IsReadable: true } info ? info.Format : null;

    // Of a value that starts with $ the library's cause quotes a part, and the value may be a password.
    private string WhyUnreadable(string hash, HashInfo info) => info.Verdict switch
    {
        not PasswordVerdict.Unrecognized =>
            $"its {info.Format}{(info.Format is null ? "" : " ")}hash cannot be read: {info.Cause}",
        _ when HashShape.Matches(hash) => $"its hash cannot be read: {info.Cause}",

        // Beside real hashes it is more likely a mark, which as plaintext would be a password that anybody knows.
        _ when SourceHasHashes => "its password is not a known hash, unlike others; if the value marks users who "
            + "have none, use --map 'passwordless=[COLUMN|is:VALUE]'",
        _ => "its password is not a known hash; if the column holds passwords in the clear, use --map plaintext=COLUMN",
    };

    private PlannedPassword PlanPlaintext(string password)
    {
        // Hashed as a password, a hash would let in whoever has seen the old table, and nobody else.
        if (LooksHashed(password))
        {
            throw new RowException("its plaintext looks like a hash; if the column holds both, map it to hash= too");
        }

        if (Incoming.CheckNewPassword(password) is { } refusal)
        {
            throw new RowException($"the policy cannot hash its password: {refusal.TrimEnd('.')}");
        }

        _newHashLength ??= NewHash.Length(settings);
        return new(Plaintext, _newHashLength.Value, true, stop => Checked(Incoming.Hash(password, null, stop)));
    }

    private PlannedPassword? PlanHash(string value)
    {
        var (hash, info) = Read(value);
        if (!info.IsReadable)
        {
            return info.Verdict == PasswordVerdict.NoPassword
                ? null
                : throw new RowException(WhyUnreadable(hash, info));
        }

        // Such as {noop}secret, where a space at the end may be part of the password.
        var (format, source) = info.IsPlaintext ? (Plaintext, value.TrimStart()) : (info.Format!, hash);
        if (info.IsPlaintext || wrap)
        {
            var preview = Incoming.PreviewWrap(source);
            if (preview.Outcome == HashUpdateOutcome.Changed)
            {
                return new(format, preview.Length, true, stop => Checked(Incoming.Wrap(source, null, stop), "wrapped"));
            }

            if (preview.Outcome == HashUpdateOutcome.Refused || info.IsPlaintext)
            {
                throw new RowException($"its hash cannot be wrapped: {preview.Reason}");
            }
        }

        var stored = hash;
        if (PepperKey is not null && info.RehashReasons.HasFlag(RehashReasons.Pepper))
        {
            stored = Checked(Incoming.RotatePepper(hash), "peppered");
        }
        else if (_application.Options.Pepper.Required)
        {
            stored = Checked(hash);
        }

        return new(format, stored.Length, false, _ => stored);
    }

    private string Checked(HashUpdate update, string action) =>
        Checked(update.Hash ?? throw new RowException($"its hash cannot be {action}: {update.Reason}"));

    private string Checked(string stored) => Application.Inspect(stored) is { IsReadable: false } info
        ? throw new RowException($"the application could not read its hash: {info.Cause}")
        : stored;
}
