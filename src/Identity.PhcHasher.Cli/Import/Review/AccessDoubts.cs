using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Columns that may block a user whom the mapping admits, or admit one whom it blocks.</summary>
internal sealed class AccessDoubts(UserMapping mapping, MapArguments arguments, AccessReader access, UserSet users)
{
    private const string MayBlock = "is not read, and may mark users who must not sign in";

    public IEnumerable<Doubt> OfMappedColumns() => mapping.Fields.SelectMany(each => each switch
    {
        (UserField.Active, { IsDetected: true, Columns: [var column] } source) => [NoValue(source, column)],
        (UserField.Disabled, { Columns: [var column] } source) when IsUnexplainedLock(source, column) =>
            [UnexplainedLock(source, column)],
        (UserField.Expires, { Columns: [var column, ..] } source) => [FutureExpiry(source, column)],
        _ => (Doubt[])[],
    });

    public Doubt? OfUnread(string column)
    {
        // Whoever maps a field has decided about the usual columns for that field.
        if (ColumnNames.FieldOf(column) is (UserField.Disabled or UserField.Active) and var field)
        {
            return !arguments.Sets(field) ? null
                : new(column, Admitted(text => Blocks(field, text)), MayBlock, Advice(field, column))
                {
                    Weigh = () => Severity.Warning,
                };
        }

        return ColumnHints.IsStatus(column) ? Status(column)
            : ColumnHints.MayEndLockout(column) ? UnreadLockout(column)
            : ColumnHints.MayEndAccount(column) ? UnreadExpiry(column)
            : ColumnHints.MayBlock(column) ? UnreadMark(UserField.Disabled, column)
            : ColumnHints.MayAllow(column) ? UnreadMark(UserField.Active, column)
            : ColumnHints.IsAboutOtherThings(column) ? null
            : new(column, Admitted(Flags.IsBan), MayBlock, Advice(UserField.Disabled, column, "|is:WORD,WORD"));
    }

    private static Func<string?, Candidate, bool> Admitted(Func<string, bool> blocks) =>
        (value, user) => !user.Access.IsDisabled && value is { Length: > 0 } && blocks(value);

    // A list or an object, such as the people whom this user has blocked, is judged by its members.
    private static bool Blocks(UserField field, string text) => text is not ['[' or '{', ..] && !Flags.IsOpenState(text)
        && (Flags.IsClosedState(text) || (field == UserField.Disabled ? Flags.TryRead(text) != false
            : Flags.TryRead(text) == false));

    // Devise and Membership use these names for failed logins, and many applications reuse them for a ban.
    private bool IsUnexplainedLock(FieldSource source, string column) =>
        mapping.FailureCount is null && mapping.Locks.TryGetValue(source, out var isAlways) && !isAlways
        && ColumnNames.Fold(column) is "lockedat" or "islockedout";

    private Doubt UnexplainedLock(FieldSource source, string column) => new(
        column,
        (_, user) => user.Access.IsDisabled && !access.Read(user.Row, except: source).IsDisabled,
        "may mark a ban, which drops the password, or a temporary lock after failed logins",
        $"Use {Maps(UserField.Disabled, column, source)} for a ban, or --ignore '{column}' for a temporary lock.");

    // An empty cell is how some systems write false, but not in a column that also spells false out.
    private Doubt NoValue(FieldSource source, string column)
    {
        var (isMissing, spellsNo) = (false, ColumnNames.Fold(column).Contains("non", StringComparison.Ordinal));
        return new(
            column,
            (value, user) =>
            {
                var decides = value is null or "" && !access.Read(user.Row, except: source).IsDisabled;
                isMissing |= decides && value is null;
                spellsNo |= value is { Length: > 0 } && Flags.TryRead(value) == false;
                return decides;
            },
            "has no value for some users, which could mean active, or disabled and so without a password",
            $"Use {Maps(UserField.Active, $"[{column}|:true]", source)} if they are active, or |:false if not.")
        {
            Weigh = () => isMissing || spellsNo ? Severity.Stop : Severity.Warning,
        };
    }

    private Doubt FutureExpiry(FieldSource source, string column) => new(
        column,
        (_, user) => !user.Access.IsDisabled && Moments.TryRead(Blanks.Trim(source.Read(user.Row)), out var end)
            && end < access.Now.AddYears(100),
        "ends some accounts on a later day, which Identity has no column for",
        "They are imported as active.")
    {
        Weigh = () => Severity.Warning,
    };

    // A lock_time beside a lock after failed logins belongs to that lock.
    private Doubt UnreadMark(UserField field, string column)
    {
        var blocks = Admitted(text => Blocks(field, text));
        var isOfLock = ColumnNames.Fold(column).StartsWith("lock", StringComparison.Ordinal);
        return new(
            column,
            (value, user) => blocks(value, user) && !(isOfLock && user.Access.HadFailureLock),
            MayBlock,
            Advice(field, column));
    }

    private Doubt? UnreadLockout(string column) =>
        arguments.Columns.Any(given => ColumnNames.Fold(given.Key) == "lockoutend" && given.Value.Length == 0) ? null
        : new(
            column,
            (value, user) => !user.Access.IsDisabled && value is not null
                && (!Moments.TryRead(value, out var end) || (end > access.Now && !(user.Access.LockoutEnd >= end))),
            "is not read, and may lock users out",
            $"Use --map 'column.LockoutEnd={column}' or {Maps(UserField.Disabled, column)}, or --ignore '{column}'.");

    private Doubt? UnreadExpiry(string column) => arguments.Fields.ContainsKey(UserField.Expires) ? null : new(
        column,
        Admitted(text => Moments.TryRead(text, out var end) ? end <= access.Now : Flags.IsTime(text)),
        "is not read, and may mark accounts that have expired",
        $"Use --map 'expires={column}' if it does, or --ignore '{column}' if it does not.")
    {
        // Beside a column "token", a plain "expires_at" is that token's.
        Weigh = () => ColumnNames.Fold(column) is "expiresat" or "expires"
            && users.Columns.Any(other => ColumnNames.Fold(other) is "token" or "accesstoken" or "oauthtoken")
                ? Severity.Warning
                : Severity.Stop,
    };

    // One value for everybody sets nobody apart. "state" is often part of an address, and OK is Oklahoma.
    private Doubt Status(string column)
    {
        string? first = null;
        var (varies, hasClosed, isCode) = (false, false, !ColumnHints.MayBePlace(column));
        return new(
            column,
            Admitted(text =>
            {
                var isOpen = Flags.IsOpenState(text) && !(text == "OK" && ColumnHints.MayBePlace(column));
                var kind = isOpen ? "active" : text;
                varies |= !kind.Equals(first ??= kind, StringComparison.OrdinalIgnoreCase);
                hasClosed |= Flags.IsClosedState(text);
                isCode |= isOpen || text.Length == 1 || Flags.IsBoolean(text);
                return !isOpen && text is not ['[' or '{', ..];
            }),
            MayBlock,
            $"Use {Maps(UserField.Active, column)} only if 1, true or a word such as active marks the users who may "
                + $"sign in. Otherwise list the values that do, as in 'active=[{column}|is:0,2]', or use "
                + $"--ignore '{column}'.")
        {
            Weigh = () => hasClosed || (varies && isCode) ? Severity.Stop : isCode ? Severity.Warning : Severity.None,
        };
    }

    private string Advice(UserField field, string column, string? pipe = null) =>
        $"Use {Maps(field, pipe is null ? column : $"[{column}{pipe}]")} if it does, or --ignore '{column}' if not.";

    // To map a field switches off its detection, so the advice repeats the columns that were detected.
    private string Maps(UserField field, string added, FieldSource? replaced = null) => string.Join(' ', mapping
        .SourcesOf(field).Where(source => source is { IsDetected: true, Columns: [_] } && source != replaced)
        .Select(source => source.Columns[0]).Append(added)
        .Select(source => $"--map '{Terminal.NameOf(field)}={source}'"));
}
