using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Auditing;

/// <summary>
/// Reads the other columns that may hold hashes. It reads every row, since one row is enough to need a key. What it
/// cannot read, also within the connection's command timeout, is a problem in the result.
/// </summary>
/// <param name="database">The database.</param>
/// <param name="redactor">For the database's errors.</param>
/// <param name="currentKey">The current pepper key's id, if there is one.</param>
/// <param name="target">The options that lead a printed command to the same settings and database.</param>
internal sealed class OtherColumnScan(Database database, Redactor redactor, string? currentKey, string target)
{
    public static string Sql(SqlDialect dialect, HashColumn found)
    {
        var text = dialect.AsText(found.Column);
        return $"SELECT {text} FROM {found.Table.Sql} WHERE {text} LIKE '{OwnStrings.LikePattern}'";
    }

    public async Task<OtherColumns> RunAsync(UserTable audited)
    {
        try
        {
            var candidates = (await HashColumnSearch.FindAsync(database, audited.Facts.Schema))
                .FindAll(found => !IsAudited(found) && found.Column.Fits(OwnStrings.ShortestLength));
            var masked = await MaskedColumns.ListAsync(database);
            List<OtherColumn> columns = [];
            foreach (var found in candidates)
            {
                columns.Add(await ReadAsync(found, WhyHidden(found, masked)));
            }

            return new(
                candidates.Count,
                await database.Dialect.WhyTablesMayBeHiddenAsync(database, audited.Facts.Schema),
                columns.FindAll(column => column.Rows > 0 || column.Problem is not null));
        }
        catch (Exception error) when (database.CanContinueAfter(error))
        {
            return new(0, $"The catalog could not be read: {redactor.Describe(error)}", []);
        }

        bool IsAudited(HashColumn found) =>
            found.Table.Sql == audited.Facts.Sql && found.Column.Name == audited.Hash.Name;
    }

    // In both cases the database answers without an error.
    private static string? WhyHidden(HashColumn found, List<MaskedColumns.Column> masked)
    {
        if (masked.Exists(column => column.MayBeIn(found.Table) && column.Name == found.Column.Name))
        {
            return $"it is masked. {MaskedColumns.Advice}";
        }

        return found.Table.HasRowSecurity ? $"row-level security may hide rows. {TableFacts.RowSecurityAdvice}" : null;
    }

    private async Task<OtherColumn> ReadAsync(HashColumn found, string? problem)
    {
        long rows = 0;
        HashSet<string> keys = new(StringComparer.OrdinalIgnoreCase);
        try
        {
            await database.ForEachAsync(Sql(database.Dialect, found), row => Count(Catalog.Text(row, 0)));
        }
        catch (Exception error) when (database.CanContinueAfter(error))
        {
            problem = redactor.Describe(error);
        }

        return new(
            found.TableName,
            found.Column.Name,
            rows,
            [.. keys.Order(StringComparer.OrdinalIgnoreCase)],
            found.Options is { } options ? $"phc {NextCommand(keys)} {options} {target}".TrimEnd() : null,
            problem);

        void Count(string value)
        {
            if (OwnStrings.AreIn(value))
            {
                rows++;
                keys.UnionWith(OwnStrings.KeyIdsIn(value));
            }
        }
    }

    private string NextCommand(HashSet<string> keys)
    {
        var hasOldKey = currentKey is not null && !keys.IsSubsetOf([currentKey]);
        return hasOldKey ? "rotate" : "audit";
    }
}
