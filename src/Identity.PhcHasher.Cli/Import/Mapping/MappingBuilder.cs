using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Templates;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Settles the mapping from <c>--map</c>, the kind of export and the columns' names, in that order.</summary>
internal sealed class MappingBuilder(
    UserFile file, MapArguments arguments, IdentityTable table, Func<string, string?> environment)
{
    private const int MostColumnsListed = 40;

    private readonly UserMapping _mapping = new() { FallbackName = file.Export.FallbackName };

    public UserMapping Build()
    {
        foreach (var field in Enum.GetValues<UserField>())
        {
            _mapping.Fields.AddRange(SourcesOf(field).Select(source => (field, source)));
        }

        MapFurtherColumns();
        RequireName();
        RequirePassword();
        KeepPasswordsApart();
        return _mapping;
    }

    private IEnumerable<FieldSource> SourcesOf(UserField field)
    {
        var target = Terminal.NameOf(field);
        if (arguments.Fields.TryGetValue(field, out var given))
        {
            return given.Length == 0 ? [] : [Parse(target, given, isDetected: false)];
        }

        // To say where the passwords are is also to say that they are nowhere else.
        if (field is UserField.Hash or UserField.Plaintext
            && (arguments.Sets(UserField.Hash) || arguments.Sets(UserField.Plaintext)))
        {
            return [];
        }

        return file.Export.Mapping.TryGetValue(field, out var known)
            ? [Parse(target, known, isDetected: true)]
            : Detect(field, target).Select(column => FieldSource.OfColumn(target, column));
    }

    private List<string> Detect(UserField field, string target)
    {
        var found = ColumnsFor(field);
        if (field == UserField.Name && found.Count == 0 && file.Columns.Any(ColumnNames.IsBareName))
        {
            // Beside an email, "name" is the login in Drupal and the full name in Laravel.
            found = [.. file.Columns.Where(ColumnNames.IsBareName), .. ColumnsFor(UserField.Email).Take(1)];
        }

        return field is not (UserField.Disabled or UserField.Active) && found is [var first, var second, ..]
            ? throw new ToolException(
                $"The {target} could be the column '{first}' or '{second}': say which, as in "
                + $"--map '{target}={first}'.")
            : found;
    }

    private List<string> ColumnsFor(UserField field) => [.. file.Columns.Where(column =>
        ColumnNames.FieldOf(column) == field && !(field == UserField.Id && IsGivenAsName(column)))];

    // In some systems "userid" is the login.
    private bool IsGivenAsName(string column) =>
        arguments.Fields.GetValueOrDefault(UserField.Name) == column && TemplateKeys.Fold(column) != "id";

    private FieldSource Parse(string target, string text, bool isDetected)
    {
        try
        {
            if (!text.Contains('[') || file.Columns.Contains(text))
            {
                return ParseBare(target, text.Trim(), isDetected);
            }

            var template = Template.Parse(text, file.Columns, environment);
            var label = template.Keys.Any() ? $"a template of {string.Join(", ", template.Keys)}" : "a template";
            return new(target, template, label, isDetected);
        }
        catch (TemplateException error)
        {
            throw new ToolException($"In the template for {target}: {error.Message}");
        }
    }

    private FieldSource ParseBare(string target, string text, bool isDetected) =>
        TemplateKeys.Matching(file.Columns, text) switch
        {
            [var column] => FieldSource.OfColumn(target, column, isDetected),
            [var first, var second, ..] => throw new ToolException(
                $"--map {target}= could mean the column '{first}' or '{second}': spell it exactly."),
            _ when MapArguments.IsConstant(text) => new(target, Template.Parse(text, []), "a constant", isDetected),
            _ => throw new ToolException(
                $"--map {target}= names no column of the file: use one of {ListColumns()}, "
                + "or [|:text] for a constant."),
        };

    private void MapFurtherColumns()
    {
        foreach (var (name, text) in arguments.Columns.Where(given => given.Value.Length > 0))
        {
            var column = table.GetOpenColumn(name);
            _mapping.Columns[column] = Parse(TargetOf(column), text, isDetected: false);
        }

        if (table.LockoutEnd is { } end && !arguments.Columns.Keys.Any(name => table.GetOpenColumn(name) == end)
            && file.Columns.FirstOrDefault(ColumnNames.EndsLockout) is { } until)
        {
            _mapping.Columns[end] = FieldSource.OfColumn(TargetOf(end), until);
        }

        foreach (var column in table.RequiredColumns.Except(_mapping.Columns.Keys).ToList())
        {
            _mapping.Columns[column] = TemplateKeys.Matching(file.Columns, column.Name) is [var same]
                ? FieldSource.OfColumn(TargetOf(column), same)
                : throw new ToolException(
                    $"The table's column {column.Name} needs a value: give --map {TargetOf(column)}=COLUMN, "
                    + $"or a constant as --map '{TargetOf(column)}=[|:text]'.");
        }
    }

    private static string TargetOf(ColumnFacts column) => MapArguments.ColumnPrefix + column.Name;

    private void RequireName()
    {
        var name = _mapping[UserField.Name] ?? _mapping[UserField.Email] ?? throw new ToolException(
            $"No column holds the user name or the email: give --map name=COLUMN with one of {ListColumns()}.");
        if (!name.Template.IsRepeatable || name.Columns.Length == 0)
        {
            throw new ToolException(
                "The user name must come from the file, and be the same each time, so that no run adds a user twice.");
        }
    }

    // Users who came without their passwords by mistake could not be mended, since no run overwrites a user.
    private void RequirePassword()
    {
        if (_mapping[UserField.Hash] is null && _mapping[UserField.Plaintext] is null
            && !arguments.Fields.ContainsKey(UserField.Hash) && _mapping.UnusedColumns(file).Any())
        {
            throw new ToolException(
                $"No column is known to hold the password: give --map hash=COLUMN with one of {ListColumns()}; "
                + "or --map hash= to import the users without passwords.");
        }
    }

    private void KeepPasswordsApart()
    {
        var passwords = _mapping.SourcesOf(UserField.Hash, UserField.Plaintext).ToList();

        // A template may use the user name as its salt, so only a source's sole column is surely secret.
        var secret = passwords.Where(source => source.Columns.Length == 1).Select(source => source.Columns[0]);
        foreach (var source in _mapping.Sources.Except(passwords))
        {
            if (source.Columns.FirstOrDefault(column => secret.Contains(column) || ColumnNames.HoldsPassword(column))
                is { } column)
            {
                throw new ToolException($"The column '{column}' holds passwords, so it cannot fill {source.Target}.");
            }
        }
    }

    private string ListColumns() => string.Join(", ", file.Columns.Take(MostColumnsListed));
}
