using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Prints the unread columns that divide the users into a few groups, one to a line.</summary>
internal static class GroupsTable
{
    private const int MostLines = 12;

    public static void Print(Terminal terminal, GroupedColumn[] columns)
    {
        var ordered = columns.OrderByDescending(ShowsWord).ThenByDescending(ShowsValue).ToList();
        terminal.WriteLine();
        terminal.WriteLine("These columns are not read. Check whether one of them decides who may sign in, or how.");
        terminal.Write(Tables.Of(
            ["Column", "Values (rows)"],
            ordered.Take(MostLines).Select(string[] (each) =>
                [each.Column, string.Join(", ", each.Values.Select(Describe))])));
        if (ordered.Count > MostLines)
        {
            var others = ColumnNames.List(ordered.Skip(MostLines).Select(each => each.Column));
            terminal.WriteLine($"More columns with groups: {others}. Add --json to see all.");
        }
    }

    private static bool ShowsWord(GroupedColumn column) =>
        column.Values.Any(group => group.Value is { } value && !ShownValues.IsCode(value));

    private static bool ShowsValue(GroupedColumn column) => column.Values.Any(group => group.Value is [_, ..]);

    private static string Describe(GroupedValue group) => group.Value switch
    {
        null => $"<hidden> ({group.Rows:N0})",
        "" => $"<empty> ({group.Rows:N0})",
        var value => $"{value} ({group.Rows:N0})",
    };
}
