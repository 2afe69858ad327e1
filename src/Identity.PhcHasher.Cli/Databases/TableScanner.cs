using System.Data.Common;
using System.Globalization;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>Reads every row once, a page at a time, in flat memory and with no long transaction.</summary>
internal sealed class TableScanner(Database database, RowSql sql, CancellationToken cancellation)
{
    public const int PageSize = 1000;

    public RowSql Sql { get; } = sql;

    public static async Task<TableScanner> CreateAsync(Database database, UserTable table, Invocation run)
    {
        var key = await database.Dialect.FindRowKeyAsync(database, table.Facts) ?? table.Id;
        if (!key.CanBeId)
        {
            throw new ToolException(
                $"The column {key.Name} is of type {key.Type}: ids must be text, numbers or GUIDs.");
        }

        table.WarnOfHiddenRows(run.Terminal);
        return new(database, new(database.Dialect, table, key), run.Cancellation);
    }

    public async Task<long> CountAsync() =>
        Convert.ToInt64(await database.ScalarAsync(Sql.Count), CultureInfo.InvariantCulture);

    /// <summary>
    /// For a caller that only reads. Without an index each page would scan the table, so it takes one query.
    /// </summary>
    public IAsyncEnumerable<List<HashRow>> ReadAsync() => Sql.Key.IsUnique ? ReadByKeyAsync() : StreamAsync(Sql.All);

    /// <summary>Whenever it has given a row with a key, the connection is free for writing.</summary>
    public async IAsyncEnumerable<List<HashRow>> ReadByKeyAsync()
    {
        if (Sql.Key.IsNullable)
        {
            await foreach (var page in StreamAsync(Sql.WithoutKey))
            {
                yield return page;
            }
        }

        object? after = null;
        do
        {
            var end = await database.ScalarAsync(Sql.PageEnd(after is null, PageSize), Bounds(after, null));
            if (end is not null && end.Equals(after))
            {
                throw new ToolException($"The column {Sql.Key.Name} holds an id that is not valid text.");
            }

            yield return await database.ListAsync(
                Sql.Page(after is null, end is null), HashRow.Read, Bounds(after, end));
            after = end;
        }
        while (after is not null);
    }

    private DbParameter[] Bounds(object? after, object? end) =>
    [
        .. new[] { (Name: "@after", Value: after), (Name: "@end", Value: end) }
            .Where(bound => bound.Value is not null)
            .Select(bound => database.Dialect.Parameter(bound.Name, bound.Value, Sql.Key)),
    ];

    private async IAsyncEnumerable<List<HashRow>> StreamAsync(string query)
    {
        await using var command = database.Command(query);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        List<HashRow> page = [];
        while (await reader.ReadAsync(cancellation))
        {
            page.Add(HashRow.Read(reader));
            if (page.Count == PageSize)
            {
                yield return page;
                page = [];
            }
        }

        yield return page;
    }
}
