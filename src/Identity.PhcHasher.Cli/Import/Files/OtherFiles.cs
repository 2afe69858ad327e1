using System.Text;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Files that cannot be imported. Some would pass for CSV, and give wrong users.</summary>
internal static partial class OtherFiles
{
    private const string UseFrom = "read it with --from CONNECTION --from-table NAME";

    public static void Refuse(byte[] start)
    {
        // The marks are ASCII, so this shows them in every encoding.
        var text = Encoding.Latin1.GetString(start).Replace("\0", "").TrimStart('\u00EF', '\u00BB', '\u00BF', 'þ', 'ÿ');
        var advice = text switch
        {
            ['\u001F', '\u008B', ..] => "compressed: unpack it first",
            ['\u00D0', '\u00CF', '\u0011', '\u00E0', ..] => "an old or password-protected workbook: save it as .xlsx",
            _ when start.AsSpan().StartsWith("SQLite format 3\0"u8) => $"not text but a SQLite database: {UseFrom}",
            _ when SqlDump().IsMatch(text) => $"a SQL dump: restore it to a database, then {UseFrom}",
            _ when Xml().IsMatch(text) => "XML, which cannot be imported: export CSV or JSON or, if it comes from a "
                + $"database, {UseFrom}",
            _ => null,
        };
        if (advice is not null)
        {
            throw new ToolException($"The file is {advice}.");
        }
    }

    // Only the first statement counts, because a cell of a table may hold SQL too.
    [GeneratedRegex(
        """
        \APGDMP | \A\s*(?:--\s*)*--\ (?:MySQL\ dump|MariaDB\ dump|phpMyAdmin\ SQL|PostgreSQL\ database)
        | \A(?>\s+ | (?:--|\#|REM\ |\\(?:connect|restrict|c)\ )[^\r\n]* | /\*[\s\S]*?\*/;? | GO(?=[\r\n]))*
          (?: (?:INSERT|REPLACE)\s+(?:(?:IGNORE|OR\s+\w+)\s+)?(?:INTO\s|\[|[\w`".]+\s*(?:\(|VALUES\b))
            | DELETE\s+FROM\s
            | (?:CREATE|DROP|ALTER|LOCK|TRUNCATE)\s+(?:TABLES?|DATABASE|SCHEMA|SEQUENCE|EXTENSION|TYPE)\s
            | COPY\s[^\r\n]+\sFROM\s+stdin
            | SET\s+(?:NAMES\s|[@\w.]+\s*=|IDENTITY_INSERT\s|\w+\s+(?:ON|OFF)\b)
            | USE\s+(?:[\[`]|\w+;) | PRAGMA\s+\w+\s*= | SELECT\s+pg_catalog\.
            | (?:BEGIN|START)(?:\s+TRANSACTION\b|;)
            | \((?:\d+\s*,\s*)*N?'[^\r\n]*,[^\r\n]*\)[,;]\s*[\r\n] )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SqlDump();

    [GeneratedRegex(@"\A\s*<(?:\?xml|!|[\w:.-]+(?:\s[^<>]*)?>\s*<|[\w:.-]+\s+[\w:.-]+=[""'])")]
    private static partial Regex Xml();
}
