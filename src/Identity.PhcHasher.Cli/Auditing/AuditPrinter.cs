using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Auditing;

internal sealed class AuditPrinter(Terminal terminal, AuditReport report)
{
    private const int BarLength = 20;
    private const int MostFormats = 25;

    public void Print(AuditTally tally)
    {
        terminal.WriteLine($"{report.Rows:N0} rows");
        Chart(["Verdict"], report.Verdicts.Select(verdict => (new[] { verdict.Key }, verdict.Value)));
        if (report.Formats.Count > 0)
        {
            var rest = report.Formats.Skip(MostFormats).Sum(format => format.Rows);
            var listed = report.Formats.Take(MostFormats).Select(format => (Labels(format), format.Rows));
            Chart(["Format", "Function and cost"], rest > 0 ? listed.Append((["(others)", ""], rest)) : listed);
        }

        if (report.Keys.Count > 0)
        {
            var keys = report.Keys.Select(key => (new[] { key.Id, Status(key, tally.Doubt) }, key.Rows));
            Chart(["Pepper key", "Status"], keys.Append((["(none)", ""], report.Unpeppered)));
        }

        terminal.WriteLine();
        terminal.WriteLine(Describe(report.Column));
        tally.Problems.Print(terminal);
    }

    private static string[] Labels(FormatCount format) =>
        [$"{format.Format ?? "(unknown)"} {format.WrappedFormat}".Trim(), $"{format.Algorithm} {format.Cost}".Trim()];

    private static string Status(KeyCount key, string? doubt) => key switch
    {
        { Configured: false } => "missing from the configuration",
        { Current: true } => "current",
        { Rows: > 0 } => "still needed",
        { SafeToRetire: true } => "safe to retire",
        _ => $"keep it: {doubt}",
    };

    private static string Describe(ColumnFit column) => column.Width is not { } width
        ? $"The column is wide enough: it has no limit, and a new hash takes {column.NewHashLength} characters."
        : $"The column is {(column.WideEnough ? "wide enough" : "too narrow")}: it holds {width} characters, "
            + $"and a new hash takes {column.NewHashLength}"
            + (column.UpgradeLength is { } longest ? $", a wrapped or rotated one up to {longest}." : ".");

    private void Chart(string[] headers, IEnumerable<(string[] Labels, long Rows)> groups)
    {
        var block = terminal.OutIsTerminal ? '█' : '#';
        terminal.WriteLine();
        terminal.Write(Tables.Of([.. headers, ">Rows", ">Share", ""], groups.Select(group =>
        {
            var share = (double)group.Rows / Math.Max(report.Rows, 1);
            var bar = new string(block, (int)Math.Ceiling(share * BarLength));
            return (string[])[.. group.Labels, $"{group.Rows:N0}", $"{share * 100:0.0}%", bar];
        })));
    }
}
