using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Reads every row before the first write, since a second run cannot correct a user.</summary>
internal sealed class SourceReview
{
    // In JSON that is keyed by ids, every key is a column. Beyond this many, a column needs a telling name.
    private const int MostColumnsSearched = 300;
    private const int RowsReadAhead = 500;

    private readonly UserSet _users;
    private readonly UserReader _reader;
    private readonly List<Doubt> _doubts = [];

    public SourceReview(ImportPlan plan, MapArguments arguments, IgnoredColumns ignored, bool isProved)
    {
        (_users, _reader, Advice, Repeats) = (plan.Users, plan.Reader, new(plan), new(plan));
        var access = new AccessDoubts(plan.Mapping, arguments, _reader.Access, _users);
        var passwords = new PasswordDoubts(plan.Mapping, plan.Passwords, isProved);
        var wantsPasswords = plan.Mapping.SourcesOf(UserField.Hash, UserField.Plaintext).Any()
            || !arguments.Fields.ContainsKey(UserField.Hash);

        _doubts.AddRange([.. access.OfMappedColumns(), .. LostPhoneNumbers(plan)]);
        foreach (var column in UnreadColumns(plan, ignored))
        {
            _doubts.AddRange(access.OfUnread(column) is { } doubt ? [doubt] : []);
            _doubts.AddRange(wantsPasswords ? [passwords.OfUnread(column)] : []);
            _doubts.AddRange(ColumnNames.Fold(column).Contains("mail") && !arguments.Fields.ContainsKey(UserField.Email)
                ? [LostEmails(column)]
                : []);
        }
    }

    /// <summary>It counts the source's users, since it is not yet known which of them are new.</summary>
    public Advice Advice { get; }

    public RepeatFilter Repeats { get; }

    public IEnumerable<string> Warnings => MessagesOf(Severity.Warning);

    /// <exception cref="ToolException">The run could lose a password or admit a blocked user.</exception>
    public async Task RunAsync(Invocation run)
    {
        var reasons = await ProgressMeter.RunAsync(run.Terminal, "Reviewing", async meter =>
        {
            var number = 0L;
            await foreach (var rows in ReadAhead.Of(_users.Read().Chunk(RowsReadAhead)))
            {
                run.Cancellation.ThrowIfCancellationRequested();
                Array.ForEach(rows, row => Review(new(row, ++number)));
                meter.Report(number, _users.Count);
            }

            return MessagesOf(Severity.Stop).ToList();
        });
        reasons.ForEach(reason => run.Terminal.Note($"phc: {char.ToUpperInvariant(reason[0])}{reason[1..]}"));
        if (reasons.Count > 0)
        {
            throw new ToolException("Nothing was written.");
        }
    }

    private static IEnumerable<string> UnreadColumns(ImportPlan plan, IgnoredColumns ignored)
    {
        var users = plan.Users;
        HashSet<string> read = [.. plan.Mapping.UsedColumns, .. users.Producer.Containers, .. users.Producer.Unrelated];
        return users.Columns
            .Where(column => !ignored.Contains(column)
                && !UserMapping.ParentsOf(column, users).Append(column).Any(read.Contains))
            .Where((column, index) => index < MostColumnsSearched || ColumnHints.IsTelling(column));
    }

    private static IEnumerable<Doubt> LostPhoneNumbers(ImportPlan plan) =>
        plan.Table.Facts.FindColumn("PhoneNumber") is { } phone
        && plan.Mapping.Columns.GetValueOrDefault(phone) is { IsDetected: true, Columns: [var column] } source
            ? [new(column, (value, user) => value is { Length: > 0 } && source.Read(user.Row) == "",
                "has values that are not phone numbers, or are too long", "They are left out.")
                { Weigh = () => Severity.Warning }]
            : [];

    private static Doubt LostEmails(string column) => new(
        column,
        (value, user) => user.Names?.Email is null && value?.Contains('@') == true,
        "is not read, and holds addresses of users who get no email",
        $"Use --map 'email={column}' if they are the users' own.")
    {
        Weigh = () => Severity.Warning,
    };

    private void Review(Candidate user)
    {
        user.Try(_reader.Identify);
        Repeats.Add(user);
        user.Try(_reader.ReadAccess);
        foreach (var doubt in _doubts)
        {
            user.Peek(doubt.Check);
        }

        Advice.Count(user);
    }

    private IEnumerable<string> MessagesOf(Severity severity) =>
        _doubts.Where(doubt => doubt.Severity == severity).Select(doubt => doubt.Message);
}
