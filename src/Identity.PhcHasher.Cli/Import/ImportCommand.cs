using System.CommandLine;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Settings;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

internal sealed class ImportCommand : ToolCommand
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "CSV, TSV, JSON, JSON Lines, htpasswd, or the export of Firebase, Keycloak or Django.",
    };

    private readonly Option<string[]> _map = new("--map")
    {
        Description = "FIELD=COLUMN or FIELD=TEMPLATE; FIELD= for none. The fields are id, name, email, confirmed, "
            + "hash, plaintext, disabled, active, and column.NAME for another column of the table. Repeatable.",
        HelpName = "field=source",
    };

    private readonly Option<string> _checkUser =
        Text("--check-user", "name", "Ask for this user's password, and go on only if it matches.");

    private readonly Option<bool> _wrap = new("--wrap") { Description = "Wrap weak hashes before they are stored." };

    private readonly Option<string> _report =
        Text("--report", "file", "The CSV file of refused rows. With --apply, FILE.refused.csv by default.");

    private readonly Option<string> _encoding =
        Text("--encoding", "name", "The file's encoding, such as windows-1251, if it cannot be detected.");

    private readonly Option<string> _delimiter =
        Text("--delimiter", "text", "What separates the fields, or the word tab, if it cannot be detected.");

    private readonly Option<string> _columns =
        Text("--columns", "a,b,c", "The names of the columns of a file that has no header.");

    private readonly Option<bool> _apply = DatabaseOptions.CreateApplyOption();
    private readonly DatabaseOptions _database;

    public ImportCommand()
        : base("import", "Add the users of another system's export to Identity's table.")
    {
        Add(_file);
        _database = new(this);
        Array.ForEach<Option>([_map, _checkUser, _wrap, _report, _encoding, _delimiter, _columns, _apply], Add);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "phc import users.csv --provider sqlite --connection \"Data Source=app.db\"",
        "phc import users.csv --provider sqlite --connection \"Data Source=app.db\" --map confirmed=true --apply",
    ];

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var arguments = new MapArguments(run.Get(_map) ?? []);
        var hints = new FileHints(
            ParseDelimiter(run.Get(_delimiter)),
            run.Get(_columns)?.Split(',', StringSplitOptions.TrimEntries),
            arguments.Mentions);
        using var passwords = new PasswordIntake(run.Settings, run.Get(_wrap));
        using var text = SourceText.Open(run.Get(_file)!, run.Get(_encoding));

        await using var database = await _database.OpenAsync(run, readOnly: !run.Get(_apply));
        var described = await _database.DescribeAsync(run, database);
        var keys = await UserKeys.OfAsync(database, described, areMapped: arguments.Sets(UserField.Id));
        var table = new IdentityTable(described, keys);

        var file = await SurveyAsync(run, text, hints);
        var mapping = new MappingBuilder(file, arguments, table, run.Terminal.Environment.GetValueOrDefault).Build();
        IdChoice.Settle(mapping, file, table, run.Terminal);
        var reader = new UserReader(mapping, table);
        var check = new KnownPasswordCheck(file, reader, passwords);
        if (run.Get(_checkUser) is { } name && !await check.PassesAsync(name, run))
        {
            return ExitCode.Refused;
        }

        var result = new ImportResult
        {
            Applied = run.Get(_apply),
            Source = file.Kind,
            Encoding = text.Encoding.Value.WebName,
        };
        var tally = await ImportAsync(run, new(database, table, mapping, passwords), file, result, reader.MayShowNames);
        var summary = new ImportSummary(run.Terminal, file, mapping, tally);
        run.Print(result, _ => summary.Print(passwords.Treatment));
        run.Terminal.Out.Flush();
        summary.Advise();
        return result.Refused > 0 ? ExitCode.Refused : ExitCode.Done;
    }

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    private static string? ParseDelimiter(string? text) => text switch
    {
        "tab" or @"\t" => "\t",
        _ when text is "" or " " || text?.AsSpan().ContainsAny("\"\r\n") == true =>
            throw new ToolException("--delimiter cannot be empty, a space, a quote or a line end."),
        _ => text,
    };

    private static async Task<UserFile> SurveyAsync(Invocation run, SourceText text, FileHints hints)
    {
        var file = await ProgressMeter.RunAsync(
            run.Terminal, "Reading", meter => Task.FromResult(UserFile.Survey(text, hints, meter, run.Cancellation)));
        if (text.Encoding.IsAssumed)
        {
            run.Terminal.Warn("the file is not UTF-8, and is read as Windows-1252. If it is not that, use --encoding.");
        }

        foreach (var note in file.Notes)
        {
            run.Terminal.Warn(note);
        }

        return file;
    }

    private async Task<Tally> ImportAsync(
        Invocation run, Importer importer, UserFile file, ImportResult result, bool mayShowNames)
    {
        using var report = run.Get(_report) is { } path ? RefusalReport.At(path)
            : result.Applied ? RefusalReport.Beside(run.Get(_file)!)
            : RefusalReport.None();
        var tally = new Tally(result, report, mayShowNames);
        try
        {
            return await ProgressMeter.RunAsync(run.Terminal, result.Applied ? "Importing" : "Checking", async meter =>
            {
                await importer.RunAsync(file, result.Applied, Count, run.Cancellation);
                result.Report = report.Path;
                return tally;

                void Count(Candidate user)
                {
                    tally.Add(user);
                    meter.Report(result.Rows, file.Count);
                }
            });
        }
        catch when (result is { Applied: true, Imported: > 0 })
        {
            run.Terminal.Note($"{result.Imported:N0} users were imported. Run the same command again for the rest.");
            throw;
        }
    }
}
