using System.Text;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <param name="Value">Throws on bytes that it cannot decode.</param>
/// <param name="MarkLength">The length of the file's byte-order mark.</param>
/// <param name="IsAssumed">Whether another code page could be meant.</param>
internal sealed record DetectedEncoding(Encoding Value, int MarkLength, bool IsAssumed = false);

/// <summary>Finds a file's encoding from all of its bytes, since the first accent may come on the last line.</summary>
internal static class EncodingDetector
{
    private const string Advice = "name its encoding with --encoding, such as windows-1252, windows-1251 or shift_jis";

    private static readonly Encoding Utf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    // UTF-32 comes first, because its little-endian mark starts with UTF-16's.
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    public static DetectedEncoding Detect(Stream file, string? name)
    {
        var start = new byte[512];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];

        var named = name is null ? null : Find(name);
        var marked = Marked.FirstOrDefault(encoding => start.AsSpan().StartsWith(encoding.Preamble));
        var markLength = marked?.Preamble.Length ?? 0;

        // A mark overrides the option, except UTF-8's, which scripts also write before text that is not UTF-8.
        var known = marked is null or UTF8Encoding ? named ?? marked ?? UnmarkedUtf16(start) : marked;
        var detected = new DetectedEncoding(Strict(known ?? Utf8), markLength);
        if (FirstUndecodableLine(file, detected) is not { } line)
        {
            return detected;
        }

        if (known is not null)
        {
            throw new ToolException($"Line {line} is not valid {known.WebName}: fix the file, or {Advice}.");
        }

        file.Position = 0;
        var western = new DetectedEncoding(Find("windows-1252"), 0, IsAssumed: true);
        return WesternText.FindDoubt(file, western.Value) is { } doubt
            ? throw new ToolException($"Line {line} is not UTF-8, and {doubt}: fix the file, or {Advice}.")
            : western;
    }

    private static Encoding Find(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ToolException($"There is no encoding '{name}': use a name such as utf-8 or windows-1252.");
        }
    }

    private static Encoding Strict(Encoding encoding)
    {
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        return strict;
    }

    private static Encoding? UnmarkedUtf16(byte[] start)
    {
        bool MostlyZero(int offset) =>
            start.Where((value, index) => value == 0 && index % 2 == offset).Count() > start.Length / 4;
        return (MostlyZero(0), MostlyZero(1)) switch
        {
            (false, true) => Encoding.Unicode,
            (true, false) => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    private static long? FirstUndecodableLine(Stream file, DetectedEncoding encoding)
    {
        file.Position = encoding.MarkLength;
        var decoder = encoding.Value.GetDecoder();
        var bytes = new byte[1 << 16];
        var characters = new char[encoding.Value.GetMaxCharCount(bytes.Length)];
        var (line, count) = (1L, 0);
        try
        {
            do
            {
                count = file.Read(bytes);
                var length = decoder.GetChars(bytes.AsSpan(0, count), characters, flush: count == 0);
                line += characters.AsSpan(0, length).Count('\n');
            }
            while (count > 0);
            return null;
        }
        catch (DecoderFallbackException error)
        {
            return line + bytes.AsSpan(0, Math.Clamp(error.Index, 0, count)).Count((byte)'\n');
        }
    }
}
