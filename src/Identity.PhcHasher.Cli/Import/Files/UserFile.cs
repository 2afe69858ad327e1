using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>A file of users, of any kind. It holds one row at a time.</summary>
internal abstract class UserFile
{
    /// <summary>As the result names it.</summary>
    public abstract string Kind { get; }

    public abstract IReadOnlyCollection<string> Columns { get; }

    public virtual KnownExport Export => KnownExport.None;

    /// <summary>What the reader assumed or left out.</summary>
    public IReadOnlyList<string> Notes { get; private set; } = [];

    public long Count { get; private set; }

    /// <summary>Reads the file to its end, so that one that breaks off is found out before any write.</summary>
    public static UserFile Survey(
        SourceText text, FileHints hints, IProgress<double> progress, CancellationToken cancellation)
    {
        var file = Recognise(text, hints);
        foreach (var _ in file.Read(isSurvey: true))
        {
            cancellation.ThrowIfCancellationRequested();
            progress.Report(text.ShareRead);
            file.Count++;
        }

        file.Notes = [.. file.NotesOfSurvey()];
        return file.Count > 0 ? file : throw new ToolException("The file holds no users.");
    }

    public IEnumerable<SourceRow> Read() => Read(isSurvey: false);

    /// <param name="isSurvey">Whether this is the first reading, in which the reader learns the file's shape.</param>
    protected abstract IEnumerable<SourceRow> Read(bool isSurvey);

    protected virtual IEnumerable<string> NotesOfSurvey() => [];

    private static UserFile Recognise(SourceText text, FileHints hints)
    {
        var start = Blanks.Trim(text.ReadStart());
        if (start.Length == 0)
        {
            throw new ToolException("The file is empty.");
        }

        if (start.Take(100).Contains('\0'))
        {
            throw new ToolException("The file is not text: export the users as CSV or JSON.");
        }

        var isDelimited = hints.Delimiter is not null || hints.Columns is not null;
        return (isDelimited ? null : JsonFile.TryOpen(text, start))
            ?? DelimitedFile.TryOpen(text, hints)
            ?? FirebaseCsvFile.TryOpen(text, hints)
            ?? (isDelimited ? null : HtpasswdFile.TryOpen(text))
            ?? throw new ToolException(
                "The file is neither JSON nor htpasswd, and has no header with a user name or email column. Name that "
                + "column with --map name=COLUMN or, if there is no header, all of them: --columns id,email,hash. "
                + "If it is JSON, remove the text before it.");
    }
}
