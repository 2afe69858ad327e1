using System.Text;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>An open file that is valid text from end to end. Each reading starts from the top.</summary>
internal sealed class SourceText(Stream stream, DetectedEncoding encoding)
{
    /// <summary>The most that one user may take up, so that no file can make memory grow.</summary>
    public const int LongestRecord = 1 << 20;

    private const int BufferSize = 1 << 15;

    public DetectedEncoding Encoding { get; } = encoding;

    /// <summary>In bytes.</summary>
    public long Length { get; } = stream.Length;

    public TextReader OpenReader()
    {
        stream.Position = Encoding.MarkLength;
        return new StreamReader(stream, Encoding.Value, false, BufferSize, leaveOpen: true);
    }

    public Stream OpenUtf8()
    {
        stream.Position = Encoding.MarkLength;
        return System.Text.Encoding.CreateTranscodingStream(
            stream, Encoding.Value, System.Text.Encoding.UTF8, leaveOpen: true);
    }

    /// <summary>Enough of the text to tell what kind of file it is.</summary>
    public string ReadStart()
    {
        using var reader = OpenReader();
        var start = new char[Math.Min(LongestRecord, Length)];
        return new(start, 0, reader.ReadBlock(start));
    }

    /// <summary>The lines that are not blank, trimmed, with their numbers.</summary>
    public IEnumerable<(long Number, string Text)> ReadLines() =>
        ReadAllLines().Select(line => (line.Number, Text: Blanks.Trim(line.Text))).Where(line => line.Text.Length > 0);

    /// <param name="keepsLoneCr">Whether a carriage return without a line feed is part of its line.</param>
    public IEnumerable<(long Number, string Text)> ReadAllLines(bool keepsLoneCr = false)
    {
        using var reader = OpenReader();
        var line = new StringBuilder();
        var (number, next) = (0L, reader.Read());
        while (next >= 0)
        {
            number++;
            line.Clear();
            var current = 0;
            while (next >= 0 && current != '\n')
            {
                (current, next) = (next, reader.Read());
                current = current == '\r' && next != '\n' && !keepsLoneCr ? '\n' : current;
                if (current != '\n' && (current, next) is not ('\r', '\n'))
                {
                    _ = line.Length < LongestRecord
                        ? line.Append((char)current)
                        : throw new ToolException($"Line {number} is too long to be one user.");
                }
            }

            yield return (number, line.ToString());
        }
    }
}
