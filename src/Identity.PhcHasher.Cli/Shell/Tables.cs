using Spectre.Console;

namespace Identity.PhcHasher.Cli.Shell;

/// <summary>Builds tables whose cells are text and never markup.</summary>
internal static class Tables
{
    /// <param name="headers">A header that starts with <c>&gt;</c> aligns its column to the right.</param>
    /// <param name="rows">The cells.</param>
    public static Grid Of(string[] headers, IEnumerable<string[]> rows)
    {
        var grid = new Grid();
        foreach (var header in headers)
        {
            grid.AddColumn(new GridColumn { Alignment = header.StartsWith('>') ? Justify.Right : Justify.Left });
        }

        if (headers.Any(header => header.Length > 0))
        {
            grid.AddRow(
                [.. headers.Select(header => new Text(header.TrimStart('>'), new(decoration: Decoration.Bold)))]);
        }

        foreach (var row in rows)
        {
            grid.AddRow([.. row.Select(cell => new Text(SafeText.Escape(cell)))]);
        }

        return grid;
    }

    /// <summary>Names and their values, without those that have none.</summary>
    public static Grid OfFacts(params (string Name, object? Value)[] facts) => Of(
        ["", ""],
        facts.Select(fact => new[] { fact.Name, $"{fact.Value}" }).Where(row => row[1].Length > 0));
}
