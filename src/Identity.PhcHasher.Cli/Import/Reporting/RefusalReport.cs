using System.Globalization;
using System.Text;
using CsvHelper;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The CSV file of refused rows. It replaces an earlier report, and never any other file.</summary>
internal sealed class RefusalReport : IDisposable
{
    public const string Suffix = ".refused.csv";

    private const string Header = "line,record,user,reason";

    // The mark makes Excel read UTF-8.
    private static readonly Encoding Utf8WithMark = new UTF8Encoding(encoderShouldEmitUTF8Identifier: true);

    private readonly string? _input;
    private CsvWriter? _writer;

    private RefusalReport(string? input) => _input = input;

    /// <summary>Null while nothing has been written.</summary>
    public string? Path { get; private set; }

    public static RefusalReport None() => new(null);

    /// <summary>Made at the first refusal: beside the input or, failing that, among the temporary files.</summary>
    public static RefusalReport Beside(string input) => new(input);

    /// <summary>Made at once, so that a bad path stops the run before any write.</summary>
    public static RefusalReport At(string path)
    {
        var report = new RefusalReport(null);
        return report.TryCreate(path) is { } cause
            ? throw new ToolException($"The report cannot be written to {path}: {cause}. Give --report another path.")
            : report;
    }

    public void Add(Refusal refusal)
    {
        if (_writer is null && _input is not null && TryCreate(_input + Suffix) is not null
            && TryCreate(NewTemporaryPath()) is { } cause)
        {
            throw new ToolException($"The report cannot be written: {cause}. Give it a path with --report.");
        }

        _writer?.WriteField(refusal.Line);
        _writer?.WriteField(refusal.Record);
        _writer?.WriteField(Inert(refusal.User));
        _writer?.WriteField(Inert(refusal.Reason));
        _writer?.NextRecord();
    }

    public void Dispose() => _writer?.Dispose();

    private static string NewTemporaryPath() =>
        System.IO.Path.Join(Directory.CreateTempSubdirectory("phc-").FullName, "refused.csv");

    // Where the list separator is a semicolon, a spreadsheet starts a new cell after one, quoted or not.
    private static string Inert(string text) =>
        string.Join(';', SafeText.Escape(text).Split(';').Select(part =>
            part.TrimStart() is [var first, ..] && !char.IsLetterOrDigit(first) ? $"'{part}" : part));

    private static bool IsEarlierReport(FileStream file)
    {
        byte[] expected = [.. Utf8WithMark.Preamble, .. Encoding.UTF8.GetBytes(Header + "\r\n")];
        var start = new byte[expected.Length];
        return file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == 0 || start.SequenceEqual(expected);
    }

    /// <summary>Null if it worked; otherwise why not.</summary>
    private string? TryCreate(string path)
    {
        FileStream file;
        try
        {
            // The input is open for reading, so this fails for it under any name.
            file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return "it is in use, or not a place where a file may be made";
        }

        if (!file.CanSeek || !IsEarlierReport(file))
        {
            file.Dispose();
            return "it exists, and is not an earlier report";
        }

        file.SetLength(0);
        var text = new StreamWriter(file, Utf8WithMark);
        text.Write(Header + "\r\n");
        (_writer, Path) = (new(text, CultureInfo.InvariantCulture), path);
        return null;
    }
}
