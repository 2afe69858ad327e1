using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Templates;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Finds the columns for what <c>--map</c> leaves open. Where two could fit, it names both.</summary>
internal sealed class ColumnDetector
{
    private const int RowsSampled = 100;

    private readonly UserSet _users;
    private readonly MapArguments _arguments;
    private readonly string[] _columns;
    private readonly string[] _unclaimed;

    public ColumnDetector(UserSet users, MapArguments arguments, IgnoredColumns ignored)
    {
        (_users, _arguments) = (users, arguments);
        _columns = [.. users.Columns.Where(column => !ignored.Contains(column))];
        var claimed = users.Producer.Rules.SelectMany(rule => rule.Field == UserField.Confirmed ? [] : rule.Columns);
        _unclaimed = [.. _columns.Except(claimed.Concat(users.Producer.Unrelated).Select(Find)).OfType<string>()];
    }

    public string? Find(string name) => TemplateKeys.Matching(_columns, name) is [var only] ? only : null;

    public List<FieldSource> SourcesOf(UserField field)
    {
        var target = Terminal.NameOf(field);
        var known = _users.Producer.Rules.Where(rule => rule.Field == field)
            .Select(rule => Apply(rule, target)).OfType<FieldSource>().ToList();
        return known.Count > 0 && !TakesSeveral(field)
            ? known
            : [.. known, .. Detect(field, target).Select(column => FieldSource.OfColumn(target, column))];
    }

    /// <param name="name">A key of <see cref="ColumnNames.CarriedOver"/>.</param>
    public string? FindCarriedOver(string name) => ColumnNames.CarriedOver[name]
        .SelectMany(known => _unclaimed.Where(column => ColumnNames.Fold(column) == known))
        .FirstOrDefault(column => !_users.NestedColumns.Contains(column));

    /// <summary>What <c>--map</c> calls disabled is disabled. Only a detected lock may be a temporary one.</summary>
    public void FindLocks(UserMapping mapping)
    {
        var always = _users.Producer.FailureLock is { } name ? Find(name) : null;
        foreach (var source in mapping.SourcesOf(UserField.Disabled, UserField.Active))
        {
            if (source is { IsDetected: true, Columns: [var column] }
                && (column == always || ColumnNames.IsLock(column)))
            {
                mapping.Locks[source] = column == always;
            }
        }

        mapping.FailureCount =
            mapping.Locks.ContainsValue(false) ? Array.Find(_columns, ColumnNames.CountsFailures) : null;
    }

    private static bool TakesSeveral(UserField field) =>
        field is UserField.Disabled or UserField.Active or UserField.Expires;

    private FieldSource? Apply(Rule rule, string target)
    {
        var columns = Array.ConvertAll(rule.Columns, Find);
        var found = columns.OfType<string>().Where(column => !UserMapping.ParentsOf(column, _users).Any()).ToList();
        return found.Count == 0 ? null
            : rule.Join is null ? FieldSource.OfColumn(target, found[0])
            : new(target, Template.OfKeys(columns, rule.Join), string.Join(" and ", found), IsDetected: true);
    }

    private List<string> Detect(UserField field, string target)
    {
        var found = ColumnsFor(field);
        if (field == UserField.Name && found.Count == 0 && _unclaimed.Any(ColumnNames.IsBareName))
        {
            // Beside an email, "name" is the login in Drupal and the full name in Laravel.
            found = [.. _unclaimed.Where(ColumnNames.IsBareName), .. ColumnsFor(UserField.Email).Take(1)];
        }

        if (!TakesSeveral(field) && found is [var first, var second, ..])
        {
            throw new ToolException(
                $"The {target} could be the column '{first}' or '{second}': say which, as in "
                + $"--map '{target}={first}'.");
        }

        if (field != UserField.Hash && found.Find(_users.NestedColumns.Contains) is { } nested)
        {
            var members = _columns.Where(column => UserMapping.ParentsOf(column, _users).Contains(nested));
            throw new ToolException(
                $"The column '{nested}' holds an object or a list, so it cannot be the {target}: "
                + $"use --ignore {nested}, or --map {target}=COLUMN with one of "
                + $"{ColumnNames.List(members.DefaultIfEmpty("the others"))}.");
        }

        return field == UserField.Id && found is [var id] && MayBeLogin(id)
            ? throw new ToolException(
                $"The column '{id}' could be the user name, as in LDAP, or the id: "
                + $"use --map name={id} or --map id={id}.")
            : found;
    }

    private List<string> ColumnsFor(UserField field) => [.. _unclaimed.Where(column =>
        ColumnNames.FieldOf(column) == field && !(field == UserField.Id && IsGivenAsName(column)))];

    // In some systems "userid" is the login.
    private bool IsGivenAsName(string column) => ColumnNames.Fold(column) != "id"
        && _arguments.Fields.GetValueOrDefault(UserField.Name) is [var name] && Find(name) == column;

    // An id is a number, a GUID or random text. A login is a word, or the start of the email.
    private bool MayBeLogin(string column)
    {
        if (ColumnNames.Fold(column) is not ("uid" or "userid") || _arguments.Fields.ContainsKey(UserField.Name)
            || SourcesOf(UserField.Name).Count > 0 || ColumnsFor(UserField.Email) is not [var email])
        {
            return false;
        }

        var isLogin = false;
        foreach (var user in _users.Read().Take(RowsSampled).Select(row => new Candidate(row, 0)))
        {
            user.Try(each => isLogin |= IsLogin(Blanks.Trim(each.Row.Get(column)), Blanks.Trim(each.Row.Get(email))));
        }

        return isLogin;
    }

    private static bool IsLogin(string value, string email) => value.Any(char.IsLetter) && value.Length < 20
        && (email.StartsWith($"{value}@", StringComparison.OrdinalIgnoreCase)
            || (!value.All(char.IsAsciiHexDigit) && !(value[1..].Any(char.IsUpper) && value.Any(char.IsLower))
                && value.All(character => char.IsLetter(character) || character is '.' or '_' or '-')));
}
