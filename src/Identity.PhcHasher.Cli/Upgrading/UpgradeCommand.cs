using System.CommandLine;
using System.Diagnostics;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Settings;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Upgrading;

/// <summary>What wrap and rotate share: all but what is done to a hash.</summary>
internal abstract class UpgradeCommand : ToolCommand
{
    private readonly DatabaseOptions _database;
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
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var (shard, apply) = (Shard.Parse(run.Get(_shard)), run.Get(_apply));
        using var hasher = run.Settings.CreateHasher();
        var upgrade = CreateUpgrade(run, hasher);
        await using var database = await _database.OpenAsync(run, readOnly: !apply);
        var table = await _database.DescribeAsync(run, database);
        table.RequireWritable();
        var scanner = await TableScanner.CreateAsync(database, table, run);
        var writer = new RowWriter(database, scanner.Sql);
        if (!scanner.Sql.Key.IsUnique)
        {
            run.Terminal.Warn(
                $"{table.Id.Name} has no unique index. With no index at all, every write scans the table.");
        }

        var pass = new UpgradeRun(run, scanner, writer, upgrade, apply);
        var (tally, start) = (pass.Tally, Stopwatch.GetTimestamp());
        try
        {
            var seconds = await ProgressMeter.RunAsync(run.Terminal, apply ? "Writing" : "Previewing", async meter =>
            {
                await pass.RunAsync(shard, meter);
                var scan = Stopwatch.GetElapsedTime(start).TotalSeconds;
                return apply ? scan : scan + await Estimate.SecondsAsync(tally, upgrade, writer, run.Cancellation);
            });
            new UpgradeReport(apply, Complete: true, tally, seconds).Print(run);
        }
        catch when (apply)
        {
            new UpgradeReport(apply, Complete: false, tally, Stopwatch.GetElapsedTime(start).TotalSeconds).Print(run);
            run.Terminal.Note("What was written stays. Run the same command again for the rest.");
            throw;
        }

        if (!apply && tally[RowOutcome.Changed] > 0)
        {
            run.Terminal.Note($"Nothing was written. Before you add --apply, {upgrade.Warning}");
        }

        return tally[RowOutcome.Refused] > 0 ? ExitCode.Refused : ExitCode.Done;
    }

    protected abstract Upgrade CreateUpgrade(Invocation run, Hasher hasher);
}
