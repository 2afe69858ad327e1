using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Templates;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Reads every row before the first write, since a second run cannot correct a user.</summary>
internal sealed class SourceReview
{
    // In JSON that is keyed by ids, every key is a column. Beyond this many, a column needs a telling name.
    private const int MostColumnsSearched = 300;
    private const int RowsReadAhead = 500;

    private readonly ImportPlan _plan;
    private readonly SharedPasswords? _shared;
    private readonly SeveralPasswords _severalPasswords;
    private readonly ChosenFormats? _chosenFormats;
    private readonly ColumnGroups[] _groups;
    private readonly List<string> _flaws;
    private readonly List<Doubt> _doubts = [];
    private readonly Action<Candidate>[] _checks;

    public SourceReview(ImportPlan plan, MapArguments arguments, IgnoredColumns ignored, bool isProved)
    {
        (_plan, Advice, Repeats) = (plan, new(plan), new(plan));
        _shared = arguments.Fields.GetValueOrDefault(UserField.Passwordless) is [] ? null : new(plan);
        _severalPasswords = new(plan);
        _chosenFormats = isProved ? null : new(plan.Passwords);
        var access = new AccessDoubts(plan, arguments);
        var passwords = new PasswordDoubts(plan.Mapping, plan.Passwords, isProved);
        var wantsPasswords = ReadsPasswords(plan) || !arguments.Fields.ContainsKey(UserField.Hash);

        _doubts.AddRange([.. access.OfMarks(), .. LostPhoneNumbers(plan), .. ReplacedPasswordless(plan)]);
        _doubts.AddRange(SeveralTenants(plan, arguments, ignored));
        var unread = UnreadColumns(plan, ignored).ToList();
        _flaws = [.. FlawsThatMatter(plan, unread)];
        foreach (var column in unread)
        {
            _doubts.AddRange(access.OfUnread(column) is { } doubt ? [doubt] : []);
            _doubts.AddRange(wantsPasswords ? [passwords.OfUnread(column)] : []);
            _doubts.AddRange(ColumnNames.Fold(column).Contains("mail") && !arguments.Fields.ContainsKey(UserField.Email)
                ? [LostEmails(column)]
                : []);
        }

        _groups = [.. unread.Except(plan.Users.NestedColumns).Select(column => new ColumnGroups(column))];
        _checks =
        [
            .. _doubts.Select<Doubt, Action<Candidate>>(doubt => doubt.Check),
            .. _groups.Select<ColumnGroups, Action<Candidate>>(groups => groups.Check),
        ];
    }

    /// <summary>It counts the source's users, since it is not yet known which of them are new.</summary>
    public Advice Advice { get; }

    public RepeatFilter Repeats { get; }

    public IEnumerable<string> Warnings =>
    [
        .. MessagesOf(Severity.Warning),
        .. _chosenFormats?.Warnings ?? [],
        .. _plan.Users.Producer.PasswordWarning is { } warning && ReadsPasswords(_plan) ? [warning] : (string[])[],
    ];

    /// <summary>Null if no unread column divides the users into a few groups.</summary>
    public GroupedColumn[]? Groups =>
        _groups.Select(groups => groups.Describe()).OfType<GroupedColumn>().ToArray() is [_, ..] found ? found : null;

    /// <exception cref="ToolException">The run could lose a password or admit a blocked user.</exception>
    public async Task RunAsync(Invocation run)
    {
        var reasons = await ProgressMeter.RunAsync(run.Terminal, "Reviewing", async meter =>
        {
            var number = 0L;
            await foreach (var rows in ReadAhead.Of(_plan.Users.Read().Chunk(RowsReadAhead)))
            {
                run.Cancellation.ThrowIfCancellationRequested();
                Array.ForEach(rows, row => Review(new(row, ++number)));
                meter.Report(number, _plan.Users.Count);
            }

            return _flaws.Count > 0 ? _flaws : ReasonsToStop();
        });
        reasons.ForEach(reason => run.Terminal.Note($"phc: {char.ToUpperInvariant(reason[0])}{reason[1..]}"));
        if (reasons.Count > 0)
        {
            throw new ToolException("Nothing was written.");
        }
    }

    private static bool ReadsPasswords(ImportPlan plan) =>
        plan.Mapping.SourcesOf(UserField.Hash, UserField.Plaintext).Any();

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
            ? [Doubt.Warning(column, (value, user) => value is { Length: > 0 } && source.Read(user.Row) == "",
                "has values that are not phone numbers, or are too long", "They are left out.")]
            : [];

    private static Doubt LostEmails(string column) => Doubt.Warning(
        column,
        (value, user) => user.Names?.Email is null && value?.Contains('@') == true,
        "is not read, and holds addresses of users who get no email",
        $"Use --map 'email={column}' if they are the users' own.");

    private static IEnumerable<Doubt> ReplacedPasswordless(ImportPlan plan) =>
        plan.Mapping.ReplacedPasswordless is { } rule
            ? [Doubt.Warning(
                rule.Columns[^1],
                (_, user) => user.Secret != default && Flags.TryRead(Blanks.Trim(rule.Read(user.Row))) == true,
                $"marks passwords that {plan.Users.Producer.Name} does not check, and --map passwordless= replaces "
                + "that rule",
                "They will be accepted here.")]
            : [];

    // A command that maps the column, as into the names, has decided about it.
    private static IEnumerable<Doubt> SeveralTenants(ImportPlan plan, MapArguments arguments, IgnoredColumns ignored) =>
        plan.Users.Producer.Tenants.SelectMany(name => TemplateKeys.Matching(plan.Users.Columns, name))
            .Where(column => !ignored.Contains(column) && !arguments.Mentions(column))
            .Select(column => SeveralValues(column, ReadsPasswords(plan) ? Severity.Stop : Severity.Warning));

    // The administrators of Keycloak itself, or of a test site, are in the same table as the application's users.
    private static Doubt SeveralValues(string tenant, Severity severity)
    {
        string? first = null;
        return new(
            tenant,
            (value, _) => $"{value}" != (first ??= $"{value}"),
            "has several values, so these may be the users of separate applications",
            $"Select one with --from-query, or import them all with --ignore '{tenant}'.")
        {
            Weigh = () => severity,
        };
    }

    private static IEnumerable<string> FlawsThatMatter(ImportPlan plan, List<string> unread)
    {
        var passwords = plan.Mapping[UserField.Plaintext]?.Columns ?? [];
        var hints = unread.Where(column => ColumnHints.IsTelling(column) && !ColumnNames.IdentifiesUser(column));
        HashSet<string> telling = [.. plan.Mapping.UsedColumns, .. plan.Users.ColumnsOfOthers, .. hints];
        return plan.Users.Flaws
            .Where(flaw => flaw.IsOnlyFormat ? passwords.Contains(flaw.Column) : telling.Contains(flaw.Column))
            .Select(flaw => $"the column '{flaw.Column}' has {flaw.Text}");
    }

    private void Review(Candidate user)
    {
        user.Try(_plan.Reader.Identify);
        user.Try(_plan.Reader.ReadAccess);
        Repeats.Add(user);
        _severalPasswords.Add(user);
        _chosenFormats?.Check(user);
        _shared?.Check(user);
        if (!_plan.Passwords.SourceHasHashes && user.Secret.Hash is { } hash)
        {
            _plan.Passwords.SourceHasHashes = _plan.Passwords.LooksHashed(hash);
        }

        foreach (var check in _checks)
        {
            user.Peek(check);
        }

        Advice.Count(user);
    }

    private List<string> ReasonsToStop() =>
        [.. MessagesOf(Severity.Stop).Append(_severalPasswords.FindReasonToStop()).OfType<string>()];

    private IEnumerable<string> MessagesOf(Severity severity) => _doubts
        .Where(doubt => doubt.Severity == severity).Select(doubt => doubt.Message)
        .Concat(_shared?.Severity == severity ? [_shared.Message] : []);
}
