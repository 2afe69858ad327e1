namespace Identity.PhcHasher.Cli.Import;

/// <summary>A refused row, in words that are safe to show.</summary>
internal sealed record Refusal(long Line, long Record, string User, string Reason);

/// <summary>Counts the rows by their outcome, reports the refused ones, and keeps the first few to show.</summary>
internal sealed class Tally(ImportPlan plan, bool isApplied, RefusalReport report)
{
    private const string FurtherCredentials = "further credentials, such as second factors and external logins";
    private const int UsersShown = 5;
    private const int RefusalsShown = 10;
    private const int LongestNameShown = 256;

    public ImportResult Result { get; } = new()
    {
        Applied = isApplied,
        Source = plan.Users.Kind,
        Encoding = plan.Users.Encoding,
        Producer = plan.Users.Producer == KnownProducers.None ? null : plan.Users.Producer.Name,
        Skipped = plan.Users.Skipped.Count > 0 ? new(plan.Users.Skipped, StringComparer.Ordinal) : null,
        UnusedColumns = plan.Mapping.UnusedColumns(plan.Users).ToArray() is [_, ..] unused ? unused : null,
    };

    /// <summary>It counts the imported users.</summary>
    public Advice Advice { get; } = new(plan);

    public double Share => (double)Result.Rows / plan.Users.Count;

    /// <summary>Line, name, email and password format.</summary>
    public List<string[]> FirstUsers { get; } = [];

    public List<Refusal> FirstRefusals { get; } = [];

    public void Add(Candidate user)
    {
        if (user.IsFurtherCredential)
        {
            var skipped = Result.Skipped ??= new(StringComparer.Ordinal);
            skipped[FurtherCredentials] = skipped.GetValueOrDefault(FurtherCredentials) + 1;
            Advice.CountFurtherCredential(user);
            Result.SecondFactors = Advice.SecondFactors;
            return;
        }

        Result.Rows++;
        if (user.Refusal is { } reason)
        {
            AddRefusal(new(user.Row.Line, user.Number, Shown(user.Names?.Name), In(user.Row) + reason));
        }
        else if (user.IsExisting)
        {
            Result.Existing++;
        }
        else
        {
            AddImported(user, user.Names!);
        }
    }

    private static string In(SourceRow row) => row.File is null ? "" : $"in {row.File}, ";

    private void AddRefusal(Refusal refusal)
    {
        Result.Refused++;
        report.Add(refusal);
        if (FirstRefusals.Count < RefusalsShown)
        {
            FirstRefusals.Add(refusal);
        }
    }

    private void AddImported(Candidate user, UserNames names)
    {
        Result.Imported++;
        Result.Disabled += user.Access.IsDisabled ? 1 : 0;
        Result.WithoutPassword += user.Password is null ? 1 : 0;
        Advice.Count(user);
        (Result.Unconfirmed, Result.InvalidNames) = (Advice.Unconfirmed, Advice.InvalidNames);
        Result.SecondFactors = Advice.SecondFactors;
        if (user.Password is { Format: var format })
        {
            Result.Formats[format] = Result.Formats.GetValueOrDefault(format) + 1;
        }

        if (FirstUsers.Count < UsersShown)
        {
            var password = user.Password?.Format ?? (user.Access.IsDisabled ? "none (disabled)" : "none");
            FirstUsers.Add([$"{user.Row.Line}", Shown(names.Name), Shown(names.Email), password]);
        }
    }

    // In a row whose fields are out of order, the name may be a digest.
    private string Shown(string? name) =>
        plan.Reader.MayShowNames && name is { Length: <= LongestNameShown } && !HashShape.Matches(name) ? name : "";
}
