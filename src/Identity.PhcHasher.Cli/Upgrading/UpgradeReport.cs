using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Upgrading;

/// <param name="Applied">False for a preview.</param>
/// <param name="Complete">False if the run was stopped, or failed.</param>
/// <param name="Tally">The rows so far.</param>
/// <param name="Seconds">The time that it took or, in a preview, would take.</param>
internal sealed record UpgradeReport(bool Applied, bool Complete, UpgradeTally Tally, double Seconds)
{
    public void Print(Invocation run)
    {
        var result = new
        {
            Applied,
            Complete,
            Tally.Rows,
            Changed = Tally[RowOutcome.Changed],
            Unchanged = Tally[RowOutcome.Unchanged],
            ChangedMeanwhile = Tally[RowOutcome.ChangedMeanwhile],
            Refused = Tally[RowOutcome.Refused],
            Seconds = Math.Round(Seconds, 3),
            Problems = Tally.Problems.Listed,
            Assumptions = Tally.Assumptions.OrderByDescending(group => group.Value).Select(group => new
            {
                group.Key.Format,
                Settings = group.Key.Settings.Split(Assumption.Separator),
                Rows = group.Value,
            }),
        };
        run.Print(result, _ =>
        {
            run.Terminal.Write(Tables.OfFacts(
                (Complete ? "Rows" : "Rows so far", $"{result.Rows:N0}"),
                (Applied ? "Changed" : "Would change", $"{result.Changed:N0}"),
                ("Unchanged", $"{result.Unchanged:N0}"),
                ("Changed meanwhile, and left", result.ChangedMeanwhile > 0 ? $"{result.ChangedMeanwhile:N0}" : null),
                ("Refused", $"{result.Refused:N0}"),
                (Applied ? "Time" : "Estimated time", Durations.Describe(Seconds))));
            if (result.Assumptions.Any())
            {
                run.Terminal.WriteLine();
                run.Terminal.Write(Tables.Of(
                    ["Format", ">Rows", "Assumed settings, which wrapping makes permanent"],
                    result.Assumptions.Select(group =>
                        new[] { group.Format, $"{group.Rows:N0}", string.Join(", ", group.Settings) })));
            }

            Tally.Problems.Print(run.Terminal);
        });
    }
}
