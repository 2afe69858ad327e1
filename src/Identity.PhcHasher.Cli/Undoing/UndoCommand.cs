using System.CommandLine;
using Identity.PhcHasher.Cli.Checking;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Journaling;
using Identity.PhcHasher.Cli.Settings;
using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Upgrading;

namespace Identity.PhcHasher.Cli.Undoing;

internal sealed class UndoCommand : ToolCommand
{
    private const int BatchSize = 500;

    private readonly Argument<string> _file = new("FILE")
    {
        Description = "The journal. It names the table and its columns.",
    };

    private readonly Option<bool> _apply = DatabaseOptions.CreateApplyOption();
    private readonly DatabaseOptions _database;

    public UndoCommand()
        : base("undo", "Take back a wrap, rotate or import that ran with --journal.")
    {
        Add(_file);
        _database = new(this, hasDefaults: false);
        Add(_apply);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "phc wrap --project . --journal wrap.journal --apply",
        "phc undo wrap.journal --project .",
        "phc undo wrap.journal --project . --apply",
    ];

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var (path, apply) = (run.Get(_file)!, run.Get(_apply));
        using var hasher = run.Settings.CreateHasher();
        using var opener = run.Settings.CreateHasher(options => options.Pepper.Required = false);
        using var journal = JournalReader.Open(path, run.Cancellation);
        await using var database = await _database.OpenAsync(run, readOnly: !apply);
        var table = await DescribeAsync(run, database, journal.Header);
        IUndoer undoer = journal.Header.IsOfImport()
            ? new UserRemover(database, table, await Relation.FindAllAsync(database, table))
            : new HashRestorer(database, table, hasher.Service, opener.Service);
        table.WarnOfHiddenRows(run.Terminal);
        table.WarnWithoutIndex(table.Id, run.Terminal);
        if (journal.IsCutOff)
        {
            run.Terminal.Warn("the journal's last line is cut off and is ignored. That is normal after a run that was "
                + "killed or had no disk space. Otherwise, check that the file was copied whole.");
        }

        var report = new UndoReport(journal.Header, apply);
        try
        {
            await ProgressMeter.RunAsync(run.Terminal, apply ? "Undoing" : "Previewing", async meter =>
            {
                foreach (var batch in journal.Read().Chunk(BatchSize))
                {
                    run.Cancellation.ThrowIfCancellationRequested();
                    (await undoer.UndoAsync(batch, apply)).ForEach(report.Tally.Add);
                    meter.Report(report.Tally.Rows, journal.Count);
                }

                return report;
            });
        }
        catch when (apply)
        {
            report.Print(run, complete: false);
            run.Terminal.Note("What was undone stays undone. Run the same command again for the rest.");
            throw;
        }

        report.Print(run, complete: true);
        run.Terminal.Note(apply
            ? $"Delete {path} once you trust the result."
            : "Nothing was written. Add --apply to take the run back.");
        if (apply && !journal.Header.IsOfImport())
        {
            CacheAdvice.PrintLast(run.Terminal);
        }

        return report.Tally[RowOutcome.Refused] > 0 ? ExitCode.Refused : ExitCode.Done;
    }

    private async Task<UserTable> DescribeAsync(Invocation run, Database database, JournalHeader journal)
    {
        if (database.Dialect.Name != journal.Provider)
        {
            throw new ToolException($"The journal is for another table, in a {journal.Provider} database.");
        }

        if (await database.ReadNameAsync() != journal.Database)
        {
            throw new ToolException("The journal is for another table, in the database that its first line names.");
        }

        var facts = await _database.FindTableAsync(run, database, journal.Names);
        var table = facts.Sql == journal.Names.Table ? _database.FindColumns(run, facts, journal.Names) : null;
        if (table?.Names != journal.Names)
        {
            throw new ToolException($"The journal is for another table or column: {journal.Names.Table}, with the "
                + $"columns {journal.Names.IdColumn} and {journal.Names.HashColumn}.");
        }

        table.RequireWritable();
        await MaskedColumns.CheckAsync(database, facts, column => journal.IsOfImport() || table.Reads(column));
        return !journal.IsOfImport() || facts.Columns.Select(column => column.Name).SequenceEqual(journal.Columns)
            ? table
            : throw new ToolException($"The columns of {facts.Name} have changed since the import, so the journal "
                + "cannot show which users have changed.");
    }
}
