using System.Data.Common;
using System.Globalization;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>
/// Looks names up in the database's catalogue, so that SQL only ever holds names that came from there.
/// </summary>
internal static class Catalog
{
    /// <param name="database">The database.</param>
    /// <param name="name">A table, or schema.table, with or without the database's own quotes.</param>
    public static async Task<TableFacts> DescribeAsync(Database database, string name)
    {
        var dialect = database.Dialect;
        var tables = await database.ListAsync(
            dialect.TablesSql, row => new Entry(Text(row, 0), Text(row, 1), Flag(row, 2), Flag(row, 3), Flag(row, 4)));
        var table = Choose(tables, name, dialect);
        var columns = await database.ListAsync(
            dialect.ColumnsSql,
            row => ReadColumn(row, dialect),
            dialect.Parameter("@schema", table.Schema),
            dialect.Parameter("@name", table.Name));
        return new(table.Name, $"{dialect.Quote(table.Schema)}.{dialect.Quote(table.Name)}", table.IsView, columns)
        {
            HasRowSecurity = table.HasRowSecurity,
        };
    }

    private static Entry Choose(List<Entry> tables, string name, SqlDialect dialect)
    {
        var found = tables.FindAll(table => Spellings(table, dialect).Contains(name));
        if (found.Count == 0)
        {
            found = tables.FindAll(table => Spellings(table, dialect).Any(known => TableFacts.AreAlike(known, name)));
        }

        return found switch
        {
            [var only] => only,
            [] => throw new ToolException(
                $"The database has no table '{name}': set --table to its name, or to schema.name."),
            _ => throw new ToolException(
                $"Several tables are called '{name}': set --table to one of "
                + $"{string.Join(", ", found.Select(table => Spellings(table, dialect).First()))}."),
        };
    }

    private static IEnumerable<string> Spellings(Entry table, SqlDialect dialect)
    {
        string[] prefixes =
            [$"{dialect.Quote(table.Schema)}.", $"{table.Schema}.", .. table.IsVisible ? [""] : (string[])[]];
        return prefixes.SelectMany(prefix => new[] { prefix + dialect.Quote(table.Name), prefix + table.Name });
    }

    private static ColumnFacts ReadColumn(DbDataReader row, SqlDialect dialect)
    {
        var type = Text(row, 1).ToLowerInvariant();
        long? maxLength = row.IsDBNull(2) ? null : Convert.ToInt64(row.GetValue(2), CultureInfo.InvariantCulture);
        return new(Text(row, 0), type, dialect.KindOf(type), maxLength, Flag(row, 3), Flag(row, 4), Flag(row, 5));
    }

    // MySQL 8 gives some names in its catalogue as bytes.
    private static string Text(DbDataReader row, int index) => UserRow.TextOf(row.GetValue(index)) ?? "";

    private static bool Flag(DbDataReader row, int index) =>
        !row.IsDBNull(index) && Convert.ToBoolean(row.GetValue(index), CultureInfo.InvariantCulture);

    private sealed record Entry(string Schema, string Name, bool IsView, bool IsVisible, bool HasRowSecurity);
}
