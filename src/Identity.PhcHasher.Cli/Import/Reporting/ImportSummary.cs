using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The result as text, and the warnings that go with either form of it.</summary>
internal sealed class ImportSummary(Terminal terminal, UserFile file, UserMapping mapping, Tally tally)
{
    private const int MostColumnsListed = 30;

    private ImportResult Result => tally.Result;

    /// <param name="treatment">What is done to passwords on the way in.</param>
    public void Print(string treatment)
    {
        terminal.Write(Tables.OfFacts(
        [
            ("File", $"{Result.Source}, {Result.Encoding}"),
            ("Mapping", string.Join("; ", DescribeMapping())),
            ("Not imported", string.Join(", ", mapping.UnusedColumns(file).Take(MostColumnsListed))),
            ("Rows", $"{Result.Rows:N0}"),
            (Result.Applied ? "Imported" : "To import", $"{Result.Imported:N0}"),
            ("Already there", $"{Result.Existing:N0}"),
            ("Refused", $"{Result.Refused:N0}"),
            ("Passwords", string.Join(", ", Result.Formats.Select(format => $"{format.Value:N0} {format.Key}"))),
            ("Stored", Result.Formats.Count > 0 ? treatment : null),
            ("No password", Result.WithoutPassword > 0 ? $"{Result.WithoutPassword:N0}" : null),
            ("Disabled", Result.Disabled > 0 ? $"{Result.Disabled:N0}, locked out and without a password" : null),
            ("Report", Result.Report),
        ]));
        if (!Result.Applied)
        {
            PrintTable([">Line", "First users", "Email", "Password"], tally.FirstUsers);
        }

        PrintTable(
            [">Line", "Refused", "Reason"],
            [.. tally.FirstRefusals.Select(refusal => new[] { $"{refusal.Line}", refusal.User, refusal.Reason })]);
    }

    public void Advise()
    {
        if (mapping.UnusedColumns(file).FirstOrDefault(ColumnNames.IsStatus) is { } status && Result.Imported > 0)
        {
            terminal.Warn(
                $"the column '{status}' is not read. If it marks banned users, map it to active= or disabled=.");
        }

        Warn(
            Result.InvalidNames,
            "a name that Identity's default validator refuses, and so could change neither password nor profile. "
            + "Add the characters to IdentityOptions.User.AllowedUserNameCharacters, or set it to null.");
        Warn(
            Result.Unconfirmed,
            "no confirmed email, and cannot sign in where SignIn.RequireConfirmedAccount is on, as in new projects."
            + (mapping[UserField.Confirmed] is null ? " --map confirmed=true imports all as confirmed." : ""));
        Warn(
            mapping[UserField.Name] is { IsDetected: true } ? tally.NamesUnlikeEmail : 0,
            "a name that is not their email. Identity's default login page takes only an email, and looks it up as "
            + (mapping[UserField.Email] is { Columns: [var email] }
                ? $"the name: for that page, use --map name={email}."
                : "the name."));
        if (Result.Report is null && Result.Refused > (Result.Applied ? 0 : tally.FirstRefusals.Count))
        {
            terminal.Note("Add --report FILE to list every refused row.");
        }

        if (!Result.Applied)
        {
            terminal.Note("Nothing was written. Add --apply to import.");
        }
    }

    private IEnumerable<string> DescribeMapping() =>
    [
        .. mapping[UserField.Name] is null ? ["name from the email"] : (string[])[],
        .. mapping.Sources.Select(source => $"{source.Target} from {source.Label}"),
    ];

    private void PrintTable(string[] headers, List<string[]> rows)
    {
        if (rows.Count > 0)
        {
            terminal.WriteLine();
            terminal.Write(Tables.Of(headers, rows));
        }
    }

    private void Warn(long count, string what)
    {
        if (count > 0)
        {
            terminal.Warn($"{count:N0} {(count == 1 ? "user has" : "users have")} {what}");
        }
    }
}
