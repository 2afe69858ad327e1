using Identity.PhcHasher.Cli.Databases;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Which of the file's columns fill what.</summary>
internal sealed class UserMapping
{
    /// <summary>Only <c>disabled</c> and <c>active</c> can have several sources.</summary>
    public List<(UserField Field, FieldSource Source)> Fields { get; } = [];

    public Dictionary<ColumnFacts, FieldSource> Columns { get; } = [];

    public string? FallbackName { get; init; }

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

    /// <summary>The file's top-level columns that nothing reads.</summary>
    public IEnumerable<string> UnusedColumns(UserFile file) => file.Columns
        .Where(column => !file.Columns.Contains(column.Split('.')[0]) || !column.Contains('.'))
        .Except(Sources.SelectMany(source => source.Columns)
            .SelectMany(column => new[] { column, column.Split('.')[0] }))
        .Except(file.Export.Containers);
}
