using Identity.PhcHasher.Cli.Journaling;
using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Upgrading;

namespace Identity.PhcHasher.Cli.Undoing;

internal sealed class UndoReport(JournalHeader journal, bool applied)
{
    public UpgradeTally Tally { get; } = new();

    public void Print(Invocation run, bool complete)
    {
        var result = new
        {
            Applied = applied,
            Complete = complete,
            journal.Command,
            Tally.Rows,
            Changed = Tally[RowOutcome.Changed],
            Unchanged = Tally[RowOutcome.Unchanged],
            ChangedMeanwhile = Tally[RowOutcome.ChangedMeanwhile],
            Refused = Tally[RowOutcome.Refused],
            Problems = Tally.Problems.Listed,
        };
        var (changed, unchanged, refused) = journal.IsOfImport()
            ? (applied ? "Deleted" : "Would delete", "Not in the table", "Kept")
            : (applied ? "Restored" : "Would restore", "Already as before", "Refused");
        run.Print(result, _ =>
        {
            run.Terminal.Write(Tables.OfFacts(
                ("Run", $"{journal.Command}, {journal.Started:u}"),
                (complete ? "Rows" : "Rows so far", $"{result.Rows:N0}"),
                (changed, $"{result.Changed:N0}"),
                (unchanged, $"{result.Unchanged:N0}"),
                ("Changed since, and left", result.ChangedMeanwhile > 0 ? $"{result.ChangedMeanwhile:N0}" : null),
                (refused, $"{result.Refused:N0}")));
            Tally.Problems.Print(run.Terminal, advice: null);
        });
    }
}
