using System.CommandLine;
using System.Diagnostics;
using Identity.PhcHasher.Cli.Checking;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Journaling;
using Identity.PhcHasher.Cli.Settings;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Upgrading;

/// <summary>What wrap and rotate share: all except what is done to a hash.</summary>
internal abstract class UpgradeCommand : ToolCommand
{
    private readonly DatabaseOptions _database;
    private readonly JournalOption _journal;
    private readonly Option<bool> _apply = DatabaseOptions.CreateApplyOption();

    private readonly Option<string> _shard = new("--shard")
    {
        Description = "Take one of n equal parts of the table, counted from 0 or from 1.",
        HelpName = "i/n",
    };

    protected UpgradeCommand(string name, string description)
        : base(name, description)
    {
        _database = new(this);
        Array.ForEach<Option>([_apply, _shard], Add);
        _journal = new(this);
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var (shard, apply) = (Shard.Parse(run.Get(_shard)), Applies(run));
        using var hasher = run.Settings.CreateHasher();
        var upgrade = CreateUpgrade(run, hasher);
        await using var database = await _database.OpenAsync(run, readOnly: !apply);
        var table = await _database.DescribeAsync(run, database);
        table.RequireWritable();
        var scanner = await TableScanner.CreateAsync(database, table, run);
        var writer = new RowWriter(database, scanner.Sql);
        table.WarnWithoutIndex(scanner.Sql.Key, run.Terminal);
        if (table.Facts.KeepsHistory)
        {
            run.Terminal.Warn($"the database keeps the history of {table.Facts.Name}, and the old hashes stay in it.");
        }

        if (!upgrade.OnlyRemovesPepper)
        {
            (await SettingsCheck.RunAsync(database, table, hasher)).ForEach(run.Terminal.Warn);
        }

        if (!await MayStartAsync(run, hasher, new(database, scanner.Sql, upgrade, hasher.Service)))
        {
            return ExitCode.Refused;
        }

        using var journal = await _journal.StartAsync(run, database, table, apply);
        var warning = upgrade.Warning + _journal.Suggestion(run);
        var pass = new UpgradeRun(run, scanner, writer, upgrade, apply)
        {
            Warning = warning,
            Journal = journal,
            NeedsIds = _journal.IsGiven(run),
        };
        var (tally, start) = (pass.Tally, Stopwatch.GetTimestamp());
        try
        {
            var seconds = await ProgressMeter.RunAsync(run.Terminal, apply ? "Writing" : "Previewing", async meter =>
            {
                await pass.RunAsync(shard, meter);
                var scan = Stopwatch.GetElapsedTime(start).TotalSeconds;
                return apply
                    ? scan
                    : scan + await DurationEstimate.SecondsAsync(tally, upgrade, writer, run.Cancellation);
            });
            new UpgradeReport(apply, Complete: true, tally, seconds).Print(run);
        }
        catch when (apply)
        {
            new UpgradeReport(apply, Complete: false, tally, Stopwatch.GetElapsedTime(start).TotalSeconds).Print(run);
            run.Terminal.Note($"What was written stays. {_journal.HowToContinue(run)}");
            throw;
        }

        if (apply)
        {
            CacheAdvice.PrintLast(run.Terminal);
        }
        else if (tally[RowOutcome.Changed] > 0)
        {
            run.Terminal.Note($"Nothing was written. Before you add --apply, {warning}");
        }

        return tally[RowOutcome.Refused] > 0 ? ExitCode.Refused : ExitCode.Done;
    }

    protected bool Applies(Invocation run) => run.Get(_apply);

    protected abstract Upgrade CreateUpgrade(Invocation run, ConfiguredHasher hasher);

    /// <summary>A last check before any row is written.</summary>
    protected virtual Task<bool> MayStartAsync(Invocation run, ConfiguredHasher hasher, KnownUser user) =>
        Task.FromResult(true);
}
