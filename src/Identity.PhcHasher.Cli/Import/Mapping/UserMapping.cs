using Identity.PhcHasher.Cli.Databases;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Which of the source's columns fill what.</summary>
internal sealed class UserMapping
{
    /// <summary>Only the fields about access can have several sources.</summary>
    public List<(UserField Field, FieldSource Source)> Fields { get; } = [];

    public Dictionary<ColumnFacts, FieldSource> Columns { get; } = [];

    /// <summary>The sources that decide about access.</summary>
    public AccessMark[] Marks { get; set; } = [];

    /// <summary>A known system's rules about access that <c>--map</c> has replaced.</summary>
    public List<AccessMark> ReplacedRules { get; } = [];

    /// <summary>A known system's rule about users without a password, if <c>--map</c> has replaced it.</summary>
    public FieldSource? ReplacedPasswordless { get; set; }

    /// <summary>Holds for a row in which the source of the plaintext has something else.</summary>
    public ColumnTest? NotPlaintext { get; set; }

    /// <summary>The column that counts failed logins, if a lock is judged by it.</summary>
    public string? FailureCount { get; set; }

    public string[] FallbackNames { get; init; } = [];

    public IEnumerable<FieldSource> Sources => Fields.Select(each => each.Source).Concat(Columns.Values);

    public FieldSource? this[UserField wanted]
    {
        get
        {
            foreach (var (each, source) in Fields)
            {
                if (each == wanted)
                {
                    return source;
                }
            }

            return null;
        }
    }

    public IEnumerable<FieldSource> SourcesOf(params UserField[] fields) =>
        Fields.Where(each => fields.Contains(each.Field)).Select(each => each.Source);

    public IEnumerable<string> UsedColumns => Sources.SelectMany(source => source.Columns)
        .Concat(new[] { FailureCount, NotPlaintext?.Column }.OfType<string>());

    /// <summary>The columns that nothing reads. An object stands for its members, unless some are read.</summary>
    public IEnumerable<string> UnusedColumns(UserSet users)
    {
        HashSet<string> used = [.. UsedColumns, .. users.Producer.Containers];
        HashSet<string> opened = [.. used.SelectMany(column => ParentsOf(column, users))];
        return users.Columns.Where(column => !used.Contains(column) && !opened.Contains(column)
            && ParentsOf(column, users).All(parent => opened.Contains(parent) && !used.Contains(parent)));
    }

    /// <summary>The objects and lists that a dotted path leads through.</summary>
    public static IEnumerable<string> ParentsOf(string column, UserSet users) =>
        column.Index().Where(each => each.Item == '.').Select(each => column[..each.Index]).Where(users.Has);
}
