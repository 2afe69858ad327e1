using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Templates;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Makes the mapping from <c>--map</c>, the producer's rules and the columns' names, in that order.</summary>
internal sealed class MappingBuilder(
    UserSet users,
    MapArguments arguments,
    IgnoredColumns ignored,
    IdentityTable table,
    Func<string, string?> environment)
{
    private readonly ColumnDetector _detector = new(users, arguments, ignored);

    private readonly UserMapping _mapping =
        new() { FallbackNames = [.. users.Producer.FallbackNames.Where(users.Has)] };

    public UserMapping Build()
    {
        ignored.RequireAllIn(users.Columns);
        users.LeaveOut(users.Producer.Others.Select(rows => rows with { Column = _detector.Find(rows.Column) ?? "" })
            .Where(rows => rows.Column != ""));
        foreach (var field in Enum.GetValues<UserField>())
        {
            _mapping.Fields.AddRange([.. SourcesOf(field).Select(source => (field, source))]);
        }

        MapFurtherColumns();
        FindMarks();
        FindPasswordRules();
        RequireName();
        RequirePassword();
        KeepPasswordsApart();
        return _mapping;
    }

    private static string TargetOf(ColumnFacts column) => MapArguments.ColumnPrefix + column.Name;

    private IEnumerable<FieldSource> SourcesOf(UserField field)
    {
        if (arguments.Fields.TryGetValue(field, out var given))
        {
            var replaced = AccessNames.IsAboutAccess(field) && given.Count > 0 ? _detector.Declared(field) : [];
            _mapping.ReplacedRules.AddRange(replaced.Select(rule => new AccessMark(field, rule)));
            return given.Select(text => FindRule(field, text) ?? Parse(Terminal.NameOf(field), text));
        }

        if (field == UserField.Until)
        {
            var flags = _mapping.SourcesOf(UserField.Disabled, UserField.Active);
            return arguments.LockoutEnd == "" ? [] : _detector.Declared(field).Concat(_detector.EndsOf(flags));
        }

        // To say where the passwords are is also to say that they are nowhere else.
        return field is UserField.Hash or UserField.Plaintext
            && (arguments.Sets(UserField.Hash) || arguments.Sets(UserField.Plaintext))
            ? []
            : _detector.SourcesOf(field);
    }

    // A column such as userAccountControl is no plain flag, so to name it is to ask for the system's rule.
    private FieldSource? FindRule(UserField field, string text) => _detector.RulesOf(field)
        .Where(rule => field == UserField.Disabled && rule.Columns[0] == _detector.Find(text))
        .Select(rule => rule with { IsDetected = false }).FirstOrDefault();

    private FieldSource Parse(string target, string text)
    {
        try
        {
            if (!text.Contains('[') || users.Has(text))
            {
                return ParseBare(target, text.Trim());
            }

            var template = Template.Parse(text, users.Columns, environment, isBinary: users.BinaryColumns.Contains);
            var label = template.Keys.Any() ? $"a template of {string.Join(", ", template.Keys)}" : "a template";
            return new(target, template, label, IsDetected: false)
            {
                MayBeExternal = text.Contains(MapArguments.External, StringComparison.Ordinal),
            };
        }
        catch (TemplateException error)
        {
            throw new ToolException($"In the template for {target}: {error.Message}");
        }
    }

    private FieldSource ParseBare(string target, string text) => TemplateKeys.Matching(users.Columns, text) switch
    {
        _ when MapArguments.IsConstant(text) && text.StartsWith('$') => Constant(target, text),
        [var column] => OfColumn(target, column, isDetected: false),
        [var first, var second, ..] => throw new ToolException(
            $"--map {target}= could mean the column '{first}' or '{second}': spell it exactly."),
        _ when MapArguments.IsConstant(text) => Constant(target, text),
        _ => throw new ToolException(
            $"--map {target}= names no column of the file: use one of {ColumnNames.List(users.Columns)}, "
            + "or [|:text] for a constant."),
    };

    private static FieldSource Constant(string target, string text) =>
        new(target, Template.Parse(text, []), "a constant", IsDetected: false);

    private FieldSource OfColumn(string target, string column, bool isDetected) =>
        FieldSource.OfColumn(target, column, isDetected) with { IsBinary = users.BinaryColumns.Contains(column) };

    private void MapFurtherColumns()
    {
        var given = arguments.Columns.ToLookup(each => table.GetOpenColumn(each.Key), each => each.Value);
        foreach (var texts in given.Where(texts => texts.Last().Length > 0))
        {
            _mapping.Columns[texts.Key] = Parse(TargetOf(texts.Key), texts.Last());
        }

        foreach (var name in ColumnNames.CarriedOver.Keys)
        {
            if (table.Facts.FindColumn(name) is { } column && !given.Contains(column)
                && _detector.FindCarriedOver(name) is { } from)
            {
                _mapping.Columns[column] = name == "LockoutEnd"
                    ? CarriedValues.LockoutEnd(TargetOf(column), from, _detector.FindLockoutSwitch())
                    : CarriedValues.Source(TargetOf(column), name, column, from);
            }
        }

        foreach (var column in table.RequiredColumns.Except(_mapping.Columns.Keys).ToList())
        {
            if (_detector.Find(column.Name) is { } same)
            {
                _mapping.Columns[column] = OfColumn(TargetOf(column), same, isDetected: true);
            }
        }
    }

    private void FindMarks()
    {
        _mapping.Marks = AccessMark.Of(
            _mapping,
            table.LockoutEnd is { } end ? _mapping.Columns.GetValueOrDefault(end) : null,
            users.Producer.FailureLock is { } name ? _detector.Find(name) : null);
        _mapping.FailureCount =
            _mapping.Marks.Any(mark => mark.Lock == Lock.Unclear) ? _detector.FindFailureCount() : null;
    }

    private void FindPasswordRules()
    {
        if (arguments.Fields.ContainsKey(UserField.Passwordless))
        {
            _mapping.ReplacedPasswordless = _detector.RulesOf(UserField.Passwordless).FirstOrDefault();
        }

        if (users.Producer.NotPlaintext is { } guard && _detector.Find(guard.Refuses.Column) is { } column
            && _mapping[UserField.Plaintext]?.Columns.Contains(_detector.Find(guard.PasswordColumn)) == true)
        {
            _mapping.NotPlaintext = guard.Refuses with { Column = column };
        }
    }

    private void RequireName()
    {
        var name = _mapping[UserField.Name] ?? _mapping[UserField.Email];
        if (name is null && _mapping.FallbackNames.Length == 0)
        {
            throw new ToolException("No column holds the user name or the email: give --map name=COLUMN with one of "
                + $"{ColumnNames.List(users.Columns)}.");
        }

        if (name is { Template.IsRepeatable: false } or { Columns: [] })
        {
            throw new ToolException(
                "The user name must come from the row, and be the same each time, so that no run adds a user twice.");
        }
    }

    // A second run could not add the missing passwords, since no run changes a user.
    private void RequirePassword()
    {
        var read = _mapping.Fields.SelectMany(each => each.Source.Columns);
        if (_mapping[UserField.Hash] is null && _mapping[UserField.Plaintext] is null
            && !arguments.Fields.ContainsKey(UserField.Hash) && _mapping.UnusedColumns(users).Any(column =>
                !ignored.Contains(column)))
        {
            var remedy = users.Producer.CredentialTable is { } other
                ? $"{users.Producer.Name} keeps it in the table '{other}', so join that with --from-query"
                : $"give --map hash=COLUMN with one of {ColumnNames.List(users.Columns.Except(read))}";
            throw new ToolException($"No column is known to hold the password: {remedy}; "
                + "or use --map hash= to import the users without passwords.");
        }
    }

    private void KeepPasswordsApart()
    {
        var passwords = _mapping.SourcesOf(UserField.Hash, UserField.Plaintext).ToList();

        // A template may use the user name as its salt, so only a source's sole column is surely secret.
        var secret = passwords.Where(source => source.Columns.Length == 1 || source.IsDetected)
            .SelectMany(source => source.Columns.Take(1))
            .SelectMany(column => UserMapping.ParentsOf(column, users).Append(column)).ToList();
        foreach (var source in _mapping.Sources.Except(passwords).Except(_mapping.SourcesOf(UserField.Passwordless)))
        {
            if (source.Columns.FirstOrDefault(column => secret.Contains(column) || ColumnNames.HoldsPassword(column))
                is { } column)
            {
                throw new ToolException($"The column '{column}' holds passwords, so it cannot fill {source.Target}.");
            }
        }
    }
}
