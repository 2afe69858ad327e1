using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The result as text.</summary>
internal sealed class ImportSummary(Terminal terminal, UserMapping mapping, Tally tally)
{
    private const string External = "external";

    private ImportResult Result => tally.Result;

    /// <param name="treatment">What is done to passwords on the way in.</param>
    public void Print(string treatment)
    {
        terminal.Write(Tables.OfFacts(
        [
            ("Source", string.Join(", ", new[] { Result.Source, Result.Producer, Result.Encoding }
                .Where(fact => !string.IsNullOrEmpty(fact)).Distinct())),
            ("Mapping", string.Join("; ", DescribeMapping())),
            ("Not imported", string.Join(", ", Result.UnusedColumns ?? [])),
            ("Not users", string.Join("; ", Result.Skipped?.Select(each => $"{each.Key} ({each.Value:N0})") ?? [])),
            ("Rows", $"{Result.Rows:N0}"),
            (Result.Applied ? "Imported" : "To import", $"{Result.Imported:N0}"),
            ("Already there", $"{Result.Existing:N0}"),
            ("Refused", $"{Result.Refused:N0}"),
            ("Passwords", string.Join(", ", Result.Formats.Select(format => $"{format.Value:N0} {format.Key}"))),
            ("Stored", DescribeStorage(treatment)),
            ("No password", Result.WithoutPassword > 0 ? $"{Result.WithoutPassword:N0}" : null),
            ("Disabled", Result.Disabled > 0 ? $"{Result.Disabled:N0}, locked out and without a password" : null),
            ("Report", Result.Report),
        ]));
        if (Result.Groups is { } groups)
        {
            GroupsTable.Print(terminal, groups);
        }

        if (!Result.Applied)
        {
            PrintTable([">Line", "First users", "Email", "Password"], tally.FirstUsers);
        }

        PrintTable(
            [">Line", "Refused", "Reason"],
            [.. tally.FirstRefusals.Select(refusal => new[] { $"{refusal.Line}", refusal.User, refusal.Reason })]);
    }

    public void SayWhatIsNext()
    {
        if (Result.Report is null && Result.Refused > (Result.Applied ? 0 : tally.FirstRefusals.Count))
        {
            terminal.Note("Add --report FILE to list every refused row.");
        }

        if (!Result.Applied)
        {
            terminal.Note("Nothing was written. Add --apply to import, and --journal FILE to be able to undo it.");
        }
    }

    // A mark for an external system holds no secret, and is stored as it is.
    private string? DescribeStorage(string treatment) => Result.Formats.Keys.Count(format => format != External) switch
    {
        0 => null,
        _ when treatment != "" && Result.Formats.ContainsKey(External) => $"{treatment}, except the external ones",
        _ => treatment,
    };

    private IEnumerable<string> DescribeMapping() =>
    [
        .. mapping[UserField.Name] is null ? ["name from the email"] : (string[])[],
        .. mapping.Sources.Select(source => $"{source.Target} from {source.Label}"),
        .. mapping.FailureCount is { } column ? [$"failed logins from {column}"] : (string[])[],
    ];

    private void PrintTable(string[] headers, List<string[]> rows)
    {
        if (rows.Count > 0)
        {
            terminal.WriteLine();
            terminal.Write(Tables.Of(headers, rows));
        }
    }
}
