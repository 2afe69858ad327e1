using System.Text;
using Identity.PhcHasher.Encodings;

namespace Identity.PhcHasher.Formats;

/// <summary>Where a home-made scheme keeps its digest and salt in the stored string, and how it encodes them.</summary>
internal sealed class HomeMadeLayout
{
    private const string DigestToken = "{digest}";
    private const string SaltToken = "{salt}";

    private readonly string _prefix;
    private readonly string _separator = "";
    private readonly string _suffix;
    private readonly bool _saltFirst;
    private readonly string _encoding;
    private readonly string _saltEncoding;
    private readonly int _digestLength;
    private readonly Encoding _text;

    public HomeMadeLayout(FormatSettings settings, int digestLength, Encoding text)
    {
        (_digestLength, _text) = (digestLength, text);
        _encoding = settings.Choice("Encoding", "hex", "base64");
        _saltEncoding = settings.Choice("SaltEncoding", "text", "hex", "base64", "joined");

        var layout = settings.Text("Layout") ?? DigestToken;
        var literals = layout.Split([DigestToken, SaltToken], StringSplitOptions.None);
        HasSalt = layout.Contains(SaltToken, StringComparison.Ordinal);
        if (!layout.Contains(DigestToken, StringComparison.Ordinal) || literals.Length != (HasSalt ? 3 : 2))
        {
            throw settings.Invalid("Layout", layout, "{digest} once and {salt} at most once, as in {digest}:{salt}");
        }

        (_prefix, _suffix) = (literals[0], literals[^1]);
        if (HasSalt)
        {
            _separator = literals[1];
            _saltFirst = layout.AsSpan(_prefix.Length).StartsWith(SaltToken, StringComparison.Ordinal);
        }

        if (_saltEncoding == "joined" && (!HasSalt || _separator.Length > 0))
        {
            throw settings.Invalid("Layout", layout, "{salt}{digest} or {digest}{salt} when SaltEncoding is joined");
        }
    }

    public bool HasSalt { get; }

    /// <summary>Null for a string of another shape. Nothing marks such a scheme, so none counts as damaged.</summary>
    public (byte[] Salt, byte[] Digest)? TryRead(string stored)
    {
        if (stored.Length <= _prefix.Length + _suffix.Length
            || !stored.HasPrefix(_prefix)
            || !stored.EndsWith(_suffix, StringComparison.Ordinal))
        {
            return null;
        }

        var body = stored[_prefix.Length..^_suffix.Length];
        if (_saltEncoding == "joined")
        {
            return Decode(body, _encoding) is not { } bytes || bytes.Length <= _digestLength ? null
                : _saltFirst ? (bytes[..^_digestLength], bytes[^_digestLength..])
                : (bytes[_digestLength..], bytes[.._digestLength]);
        }

        return _encoding == "hex"
            ? TrySplit(body, 2 * _digestLength)
            : TrySplit(body, (_digestLength + 2) / 3 * 4) ?? TrySplit(body, ((8 * _digestLength) + 5) / 6);
    }

    // The digest's length is known, so the salt is all the rest and may hold the separator.
    private (byte[] Salt, byte[] Digest)? TrySplit(string body, int digestCharacters)
    {
        var saltCharacters = body.Length - digestCharacters - _separator.Length;
        if (saltCharacters < 0 || (saltCharacters > 0 && !HasSalt)
            || !body[(_saltFirst ? saltCharacters : digestCharacters)..].HasPrefix(_separator))
        {
            return null;
        }

        var salt = Decode(_saltFirst ? body[..saltCharacters] : body[^saltCharacters..], _saltEncoding);
        var digest = Decode(_saltFirst ? body[^digestCharacters..] : body[..digestCharacters], _encoding);
        return salt is not null && digest?.Length == _digestLength ? (salt, digest) : null;
    }

    private byte[]? Decode(string text, string encoding) => encoding switch
    {
        "hex" => Field.TryHex(text),
        "base64" => Base64Dialect.StandardOrUrl.TryDecode(text),
        _ => _text.GetBytes(text),
    };
}
