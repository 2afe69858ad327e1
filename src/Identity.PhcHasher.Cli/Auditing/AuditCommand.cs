using System.CommandLine;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Settings;
using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Templates;

namespace Identity.PhcHasher.Cli.Auditing;

internal sealed class AuditCommand : ToolCommand
{
    private readonly DatabaseOptions _database;

    private readonly Option<double?> _threshold = NumberOption.Create(
        "--fail-above",
        "Exit with 1 if more than this percentage of hashes is weak, over a limit or unreadable.",
        0,
        100);

    private readonly Option<string> _format = new("--format")
    {
        Description = $"Print a line for each row, from the keys {string.Join(", ", AuditedRow.Keys.Keys)}.",
        HelpName = "template",
    };

    public AuditCommand()
        : base("audit", "Count a table's hashes by verdict, format, cost and pepper key. It only reads.")
    {
        _database = new(this);
        Array.ForEach<Option>([_threshold, _format], Add);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "phc audit --project .",
        "phc audit --project . --environment Production --format '[id] [format] [verdict|upper]'",
    ];

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var template = ParseTemplate(run);
        using var hasher = run.Settings.CreateHasher();
        var warmUp = template is null ? FloorMeter.WarmUpAsync(hasher.Service) : Task.CompletedTask;
        await using var database = await _database.OpenAsync(run, readOnly: true);
        var table = await _database.DescribeAsync(run, database);
        var scanner = await TableScanner.CreateAsync(database, table, run);
        var tally = new AuditTally(table, hasher.Options.Pepper);

        // Rows that scroll by are their own progress, and a bar would be drawn over them.
        _ = template is not null && run.Terminal.OutIsTerminal
            ? await ScanAsync(new())
            : await ProgressMeter.RunAsync(run.Terminal, "Auditing", ScanAsync);
        if (await NormalizedNameCheck.RunAsync(database, table.Facts, run.Redactor) is { } warning)
        {
            run.Terminal.Warn(warning);
        }

        if (template is null)
        {
            var search = new OtherColumnScan(database, run.Redactor, hasher.PepperKey, _database.RepeatTarget(run));
            var others = await ProgressMeter.RunAsync(run.Terminal, "Searching", _ => search.RunAsync(table));
            await warmUp;
            var timing = await ProgressMeter.RunAsync(
                run.Terminal, "Timing", _ => new FloorMeter(hasher, run.Cancellation).MeasureAsync(tally.Costly.Kinds));
            var report = tally.Report(NewHash.Length(run.Settings), timing, others);
            run.Print(report, _ => new AuditPrinter(run.Terminal, report).Print(tally));
        }

        if (run.Get(_threshold) is { } threshold && tally.PercentAtRisk > threshold)
        {
            run.Terminal.Note(
                $"{tally.PercentAtRisk:0.######}% of hashes are weak, over a limit or unreadable: over {threshold}%.");
            return ExitCode.Refused;
        }

        return ExitCode.Done;

        async Task<long> ScanAsync(ProgressMeter meter)
        {
            var total = await scanner.CountAsync();
            var functions = new FunctionCheck(hasher.Service);
            var pages = JudgeAsync(scanner, row => AuditedRow.Of(row, hasher.Service, functions, table.Hash));
            await foreach (var page in pages)
            {
                foreach (var row in page)
                {
                    tally.Add(row);
                    PrintRow(run.Terminal, template, row);
                }

                meter.Report(tally.Rows, total);
            }

            return tally.Rows;
        }
    }

    // The pages are judged on all cores while the next ones are read, and come out in their order.
    private static async IAsyncEnumerable<List<AuditedRow>> JudgeAsync(
        TableScanner scanner, Converter<HashRow, AuditedRow> judge)
    {
        const int MostPagesAtOnce = 4;
        Queue<Task<List<AuditedRow>>> pages = [];
        await foreach (var page in scanner.ReadAsync())
        {
            pages.Enqueue(Task.Run(() => page.ConvertAll(judge)));
            if (pages.Count == MostPagesAtOnce)
            {
                yield return await pages.Dequeue();
            }
        }

        foreach (var page in pages)
        {
            yield return await page;
        }
    }

    // A row's own tabs and line ends are escaped, and the template's stay. A decoding pipe can make any character.
    private static void PrintRow(Terminal terminal, Template? template, AuditedRow row)
    {
        if (template?.Render(key => AuditedRow.Keys[key](row) is { } value ? SafeText.Escape(value) : null) is { } text)
        {
            terminal.Out.WriteLine(SafeText.Escape(text, keep: "\t\n"));
        }
    }

    private Template? ParseTemplate(Invocation run) => run.Get(_format) switch
    {
        null => null,
        _ when run.Json => throw new ToolException("Give --format or --json, not both."),
        var text => Template.Parse(text, [.. AuditedRow.Keys.Keys], run.Terminal.Environment.GetValueOrDefault),
    };
}
