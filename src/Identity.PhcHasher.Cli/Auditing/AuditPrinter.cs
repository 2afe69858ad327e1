using Identity.PhcHasher.Cli.Checking;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Auditing;

internal sealed class AuditPrinter(Terminal terminal, AuditReport report)
{
    private const int BarLength = 20;
    private const int MostGroups = 25;

    public void Print(AuditTally tally)
    {
        terminal.WriteLine($"{report.Rows:N0} rows");
        Chart(["Verdict"], report.Verdicts.Select(verdict => (new[] { verdict.Key }, verdict.Value)));
        if (report.Formats.Count > 0)
        {
            var rest = report.Formats.Skip(MostGroups).Sum(format => format.Rows);
            var listed = report.Formats.Take(MostGroups).Select(format => (Labels(format), format.Rows));
            Chart(["Format", "Function and cost"], rest > 0 ? listed.Append((["(others)", ""], rest)) : listed);
        }

        if (report.Keys.Count > 0)
        {
            var keys = report.Keys.Select(key => (new[] { key.Id, Status(key) }, key.Rows));
            Chart(["Pepper key", "Status"], keys.Append((["(none)", ""], report.Unpeppered)));
        }

        new OtherColumnsPrinter(terminal, report.OtherColumns).Print();
        terminal.WriteLine();
        terminal.WriteLine(Describe(report.Column));
        PrintTiming(report.Timing);
        if (report.ExposedDigests > 0)
        {
            terminal.WriteLine($"Wrapped hashes that show their old digest: {report.ExposedDigests:N0}. "
                + "Each stays as weak as before until its user signs in or gets a new password.");
        }

        tally.Problems.Print(terminal);
        if (tally.Problems.Count > tally.Problems.Listed.Count)
        {
            var causes = report.Causes.Take(MostGroups).Select(group => new[] { $"{group.Rows:N0}", group.Cause });
            terminal.WriteLine();
            terminal.Write(Tables.Of([">Rows", "Most frequent problems"], causes));
        }

        if (report.Keys.Any(key => key.SafeToRetire))
        {
            terminal.WriteLine();
            terminal.WriteLine(CacheAdvice.Text);
        }
    }

    private static string[] Labels(FormatCount format) =>
        [$"{format.Format ?? "(unknown)"} {format.WrappedFormat}".Trim(), $"{format.Algorithm} {format.Cost}".Trim()];

    private static string Status(KeyCount key) =>
        key.Configured ? key.ReasonToKeep ?? "safe to retire" : "missing from the configuration";

    private static string Describe(ColumnFit column) => column.Width is not { } width
        ? $"The column is wide enough: it has no limit, and a new hash takes {column.NewHashLength} characters."
        : $"The column is {(column.WideEnough ? "wide enough" : "too narrow")}: it holds {width} characters, "
            + $"and a new hash takes {column.NewHashLength}"
            + (column.UpgradeLength is { } longest ? $", a wrapped or rotated one up to {longest}." : ".");

    private void PrintTiming(TimingAdvice timing)
    {
        var kind = timing.Costliest is null ? "the policy" : $"{timing.Costliest} (rows: {timing.Rows:N0})";
        terminal.WriteLine($@"Set Timing:Floor to {timing.Floor:hh\:mm\:ss\.fff}. On this machine the slowest wrong "
            + $"password takes {(timing.Complete ? "" : "at least ")}{timing.Milliseconds:0.#} ms, against {kind}.");
        if (timing.OverCap)
        {
            terminal.WriteLine("That is over Timing:Cap, so the time of a failed login can still show that an account "
                + "has such a hash. Raise the cap, or use a cheaper hash for those users.");
        }

        if (!timing.Complete)
        {
            terminal.WriteLine("Not every kind of hash was timed to its end: there was not enough time or memory.");
        }
    }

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
