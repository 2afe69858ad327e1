using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Templates;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The values of <c>--ignore</c>: columns, and lists in JSON, that are neither read nor asked about.</summary>
internal sealed class IgnoredColumns(string[] names)
{
    private readonly HashSet<string> _found = [];

    /// <summary>To ignore an object is to ignore its members.</summary>
    public bool Contains(string column)
    {
        var matches = Array.FindAll(names, name => TemplateKeys.Matching([column], name).Length > 0
            || column.StartsWith($"{name}.", StringComparison.Ordinal));
        _found.UnionWith(matches);
        return matches.Length > 0;
    }

    public void RequireAllIn(IEnumerable<string> columns)
    {
        var others = columns.Where(column => !Contains(column)).ToList();
        if (names.Except(_found).FirstOrDefault() is { } unknown)
        {
            throw new ToolException(
                $"--ignore names no column '{unknown}': use one of {ColumnNames.List(others)}, one at a time.");
        }
    }
}
