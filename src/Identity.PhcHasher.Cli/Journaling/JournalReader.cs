using System.Text;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Journaling;

/// <summary>Reads a journal line by line. Opening it checks all lines, so damage is found before a write.</summary>
internal sealed class JournalReader : IDisposable
{
    private readonly FileStream _file;
    private readonly string _path;

    private JournalReader(FileStream file, string path, CancellationToken cancellation)
    {
        (_file, _path) = (file, path);
        Header = ReadHeader();
        foreach (var _ in Read())
        {
            cancellation.ThrowIfCancellationRequested();
            Count++;
        }
    }

    public JournalHeader Header { get; }

    public long Count { get; }

    /// <summary>Whether a kill or a full disk cut the last line off. Its batch was not committed.</summary>
    public bool IsCutOff { get; private set; }

    public static JournalReader Open(string path, CancellationToken cancellation)
    {
        FileStream? file = null;
        try
        {
            file = File.Exists(path)
                ? new(path, FileMode.Open, FileAccess.Read, FileShare.Read)
                : throw new ToolException($"The journal '{path}' does not exist.");
            return new(file, path, cancellation);
        }
        catch (IOException error) when (file is null)
        {
            throw new ToolException($"The journal cannot be opened. Wait if its run is still going: {error.Message}");
        }
        catch
        {
            file?.Dispose();
            throw;
        }
    }

    public IEnumerable<JournalEntry> Read()
    {
        _file.Seek(-1, SeekOrigin.End);
        var endsWithLine = _file.ReadByte() == '\n';
        using var text = Rewind();
        text.ReadLine();
        for (var number = 2L; text.ReadLine() is { } line; number++)
        {
            if (JournalLine.Read<JournalEntry>(line) is { } entry
                && entry.IsIntact() && (entry.Old is null) == Header.IsOfImport())
            {
                yield return entry;
            }
            else
            {
                IsCutOff = text.EndOfStream && !endsWithLine ? true : throw new ToolException(
                    $"Line {number} of the journal '{_path}' is damaged. To undo the other rows, delete that line.");
            }
        }
    }

    public void Dispose() => _file.Dispose();

    private JournalHeader ReadHeader()
    {
        if (!_file.CanSeek)
        {
            throw new ToolException("The journal must be a file and not a pipe, since it is read twice.");
        }

        // Another file need not have lines at all, so its start is checked first.
        using var text = Rewind();
        var start = new char[JournalLine.Start.Length];
        text.ReadBlock(start);
        var header = start.AsSpan().SequenceEqual(JournalLine.Start)
            ? JournalLine.Read<JournalHeader>(JournalLine.Start + text.ReadLine())
            : null;
        return header switch
        {
            null => throw new ToolException($"'{_path}' is not a journal: give the file that --journal named."),
            { PhcJournal: JournalHeader.Version } => header,
            _ => throw new ToolException($"The journal '{_path}' is from a later version of phc: use that version."),
        };
    }

    private StreamReader Rewind()
    {
        _file.Position = 0;
        return new(_file, Encoding.UTF8, leaveOpen: true);
    }
}
