using System.Text;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The open file, known to be sound text from end to end. Each reading starts from the top.</summary>
internal sealed class SourceText : IDisposable
{
    /// <summary>The most that one user may take up, so that no file can make memory grow.</summary>
    public const int LongestRecord = 1 << 20;

    private const int BufferSize = 1 << 16;

    private readonly FileStream _stream;
    private readonly long _length;

    private SourceText(FileStream stream, DetectedEncoding encoding) =>
        (_stream, _length, Encoding) = (stream, Math.Max(1, stream.Length), encoding);

    public DetectedEncoding Encoding { get; }

    /// <summary>The share of the file that the current reading has passed.</summary>
    public double ShareRead => (double)_stream.Position / _length;

    public static SourceText Open(string path, string? encodingName)
    {
        if (!File.Exists(path))
        {
            throw new ToolException(
                Directory.Exists(path) ? $"{path} is a directory: give one file." : $"There is no file {path}.");
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        try
        {
            return stream.CanSeek
                ? new(stream, EncodingDetector.Detect(stream, encodingName))
                : throw new ToolException("The users must come from a file and not a pipe: it is read more than once.");
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public TextReader OpenReader()
    {
        _stream.Position = Encoding.MarkLength;
        return new StreamReader(_stream, Encoding.Value, false, BufferSize, leaveOpen: true);
    }

    public Stream OpenUtf8()
    {
        _stream.Position = Encoding.MarkLength;
        return System.Text.Encoding.CreateTranscodingStream(
            _stream, Encoding.Value, System.Text.Encoding.UTF8, leaveOpen: true);
    }

    /// <summary>Enough of the text to tell what kind of file it is.</summary>
    public string ReadStart()
    {
        using var reader = OpenReader();
        var start = new char[LongestRecord];
        return new(start, 0, reader.ReadBlock(start));
    }

    /// <summary>The lines that are not blank, with their numbers.</summary>
    public IEnumerable<(long Number, string Text)> ReadLines()
    {
        using var reader = OpenReader();
        var line = new StringBuilder();
        var (number, next) = (0L, 0);
        while (next >= 0)
        {
            number++;
            line.Clear();
            while ((next = reader.Read()) is >= 0 and not ('\r' or '\n'))
            {
                _ = line.Length < LongestRecord
                    ? line.Append((char)next)
                    : throw new ToolException($"Line {number} is too long to be one user.");
            }

            if (next == '\r' && reader.Peek() == '\n')
            {
                reader.Read();
            }

            if (Blanks.Trim(line.ToString()) is { Length: > 0 } text)
            {
                yield return (number, text);
            }
        }
    }

    public void Dispose() => _stream.Dispose();
}
