using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Auditing;

internal sealed class OtherColumnsPrinter(Terminal terminal, OtherColumns others)
{
    public void Print()
    {
        var words = HashColumnSearch.Words.Select(word => $"'{word}'").ToList();
        terminal.WriteLine();
        terminal.WriteLine(
            $"Searched this database's tables for other columns with {string.Join(", ", words[..^1])} or {words[^1]} "
            + $"in their name: {others.Searched:N0} found. Other columns, databases and backups were not searched.");
        if (others.Problem is { } problem)
        {
            terminal.WriteLine($"Some tables may be hidden. {problem}");
        }

        foreach (var column in others.Columns.Where(column => column.Problem is not null))
        {
            terminal.WriteLine($"{column.Name} could not be read: {column.Problem}");
        }

        PrintHashes([.. others.Columns.Where(column => column.Rows > 0)]);
    }

    private void PrintHashes(List<OtherColumn> columns)
    {
        if (columns.Count == 0)
        {
            return;
        }

        terminal.WriteLine();
        terminal.Write(Tables.Of(
            ["Other column", ">Rows with this package's formats", "Pepper keys"],
            columns.Select(column => new[] { column.Name, $"{column.Rows:N0}", string.Join(", ", column.Keys) })));
        terminal.WriteLine();
        terminal.WriteLine("A rotation and the way back must include these columns. These commands write nothing:");
        foreach (var column in columns)
        {
            terminal.WriteLine(column.Command is { } command
                ? $"  {command}"
                : $"  {column.Name}: the tool cannot change it, because of its type or because its table has no id.");
        }
    }
}
