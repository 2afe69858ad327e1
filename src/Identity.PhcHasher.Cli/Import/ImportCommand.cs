using System.CommandLine;
using Identity.PhcHasher.Cli.Checking;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Journaling;
using Identity.PhcHasher.Cli.Settings;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Reads the source, makes the mapping, reviews every row, and only then imports or previews.</summary>
internal sealed class ImportCommand : ToolCommand
{
    private readonly Option<string[]> _map = new("--map")
    {
        Description = "FIELD=COLUMN or FIELD=TEMPLATE; FIELD= for none. The fields are id, name, email, confirmed, "
            + "hash, plaintext, passwordless, disabled, active, expires, until, and column.NAME for another column of "
            + "the table. Repeatable.",
        HelpName = "field=source",
    };

    private readonly Option<string[]> _ignore = new("--ignore")
    {
        Description = "A column, or a list in JSON, that is neither read nor asked about. Repeatable.",
        HelpName = "column",
    };

    private readonly Option<bool> _wrap = new("--wrap") { Description = "Wrap weak hashes before they are stored." };

    private readonly Option<string> _report = TextOption.Create(
        "--report", "file", "The CSV file of refused rows. With --apply, FILE.refused.csv by default.");

    private readonly Option<bool> _apply = DatabaseOptions.CreateApplyOption();
    private readonly SourceOptions _source;
    private readonly DatabaseOptions _database;
    private readonly CheckUserOption _checkUser;
    private readonly JournalOption _journal;

    public ImportCommand()
        : base("import", "Add the users of another system's database or export to Identity's table.")
    {
        (_source, _database, _checkUser, _journal) = (new(this), new(this), new(this), new(this));
        Array.ForEach<Option>([_map, _ignore, _wrap, _report, _apply], Add);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "phc import --from old.db --from-table users --project .",
        "phc import users.csv --project . --map confirmed=true --journal import.journal --apply",
    ];

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var (arguments, ignored) = (new MapArguments(run.Get(_map) ?? []), new IgnoredColumns(run.Get(_ignore) ?? []));
        var (files, apply) = (_source.FindFiles(run), run.Get(_apply));
        if (files.Contains(UserFiles.StandardInput) && _checkUser.IsGiven(run))
        {
            throw new ToolException("--check-user reads its password from standard input: give the users as a file.");
        }

        using var passwords = new PasswordIntake(run.Settings, run.Get(_wrap));
        await using var database = await _database.OpenAsync(run, readOnly: !apply);
        var described = await _database.DescribeAsync(run, database);
        var keys = await UserKeys.OfAsync(database, described, areMapped: arguments.Sets(UserField.Id));
        var table = new IdentityTable(described, keys);

        using var hasher = run.Settings.CreateHasher();
        var settingsWarnings = await SettingsCheck.RunAsync(database, described, hasher);

        using var users = new UserSet();
        await _source.ReadAsync(users, files, new(arguments.Mentions, table.Requires, ignored), run);
        var mapping = new MappingBuilder(users, arguments, ignored, table, run.Terminal.Environment.GetValueOrDefault)
            .Build();
        IdChoice.Settle(mapping, users, table, run.Terminal);
        var tableWarnings = await new TargetReview(database, table, mapping).RunAsync();

        var plan = new ImportPlan(users, mapping, table, passwords);
        var review = new SourceReview(plan, arguments, ignored, isProved: _checkUser.IsGiven(run));
        await review.RunAsync(run);
        string[] warnings = [.. settingsWarnings, .. tableWarnings, .. review.Warnings];
        if (!await _checkUser.PassesAsync(
            run,
            passwords.Application,
            name => Task.FromResult(new KnownPassword(plan).MakeHash(name, run.Cancellation)),
            "check the password, the mapping and the format's settings"))
        {
            return ExitCode.Refused;
        }

        using var report = run.Get(_report) switch
        {
            { } path => RefusalReport.At(path),
            _ when apply => RefusalReport.Beside(files is [not UserFiles.StandardInput and var only] ? only : Name),
            _ => RefusalReport.None(),
        };
        using var journal = await _journal.StartAsync(run, database, described, apply);
        var tally = new Tally(plan, apply, report);
        var importer = new Importer(database, plan, review.Repeats, journal);
        await ImportAsync(run, importer, tally, () => Advise(run, review.Advice, warnings, journal));

        var summary = new ImportSummary(run.Terminal, mapping, tally);
        tally.Result.Report = report.Path;
        tally.Result.Groups = review.Groups;
        run.Print(tally.Result, _ => summary.Print(passwords.Treatment));
        run.Terminal.Out.Flush();
        if (!apply && tally.Result.Imported > 0)
        {
            tally.Advice.Give(run.Terminal, warnings);
        }

        summary.SayWhatIsNext();
        return tally.Result.Refused > 0 ? ExitCode.Refused : ExitCode.Done;
    }

    private static void Advise(Invocation run, Advice advice, string[] warnings, JournalWriter? journal)
    {
        if (advice.Give(run.Terminal, warnings))
        {
            run.Terminal.Note("The import starts now, and a second run changes no existing user. " + (journal is null
                ? "Only a run with --journal FILE can be taken back by 'phc undo', and repeated with other options."
                : "To use other options, take this run back with 'phc undo' and its --journal file, then repeat it."));
        }
    }

    private async Task ImportAsync(Invocation run, Importer importer, Tally tally, Action beforeFirstWrite)
    {
        var result = tally.Result;
        try
        {
            await ProgressMeter.RunAsync(run.Terminal, result.Applied ? "Importing" : "Checking", async meter =>
            {
                await importer.RunAsync(result.Applied ? beforeFirstWrite : null, Count, run.Cancellation);
                return tally;

                void Count(Candidate user)
                {
                    tally.Add(user);
                    meter.Report(tally.Share);
                }
            });
        }
        catch when (importer.Committed > 0)
        {
            run.Terminal.Note($"{importer.Committed:N0} users were imported. {_journal.HowToContinue(run)}");
            throw;
        }
    }
}
