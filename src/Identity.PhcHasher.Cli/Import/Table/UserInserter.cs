using System.Data.Common;
using Identity.PhcHasher.Cli.Databases;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Adds users, a transaction at a time. It only ever inserts.</summary>
internal sealed class UserInserter(Database database, IdentityTable table, RowLayout layout)
{
    // SQL Server takes 2,100 parameters. SQLite has no round trips to save, and binds many parameters slowly.
    private readonly int _rowsPerStatement =
        database.Dialect is SqliteDialect ? 1 : Math.Clamp(2000 / layout.Columns.Count, 1, 100);

    /// <summary>Marks as refused those that the database objects to.</summary>
    public async Task InsertAsync(Candidate[] users)
    {
        if (users.Length > 0)
        {
            await AdvanceSequenceAsync(users);
            await InsertOrSplitAsync(users);
        }
    }

    // The other databases count on from the highest id by themselves. Without this, later sign-ups would collide.
    private async Task AdvanceSequenceAsync(Candidate[] users)
    {
        if (layout.KeepsNumbers && database.Dialect is PostgresDialect dialect)
        {
            await database.ScalarAsync(
                """
                SELECT setval(seqrelid, @highest) FROM pg_sequence
                WHERE CASE WHEN seqrelid = pg_get_serial_sequence(@table, @column)::regclass
                    THEN nextval(seqrelid) <= @highest END
                """,
                dialect.Parameter("@table", table.Facts.Sql),
                dialect.Parameter("@column", table.Id.Name),
                dialect.Parameter("@highest", users.Max(user => (long)user.Id!)));
        }
    }

    private async Task InsertOrSplitAsync(Candidate[] users)
    {
        try
        {
            await InsertTogetherAsync(users);
        }
        catch (DbException error) when (RowErrors.Explain(error) is { } reason)
        {
            if (users is [var only])
            {
                only.Refusal = reason;
                return;
            }

            await InsertOrSplitAsync(users[..(users.Length / 2)]);
            await InsertOrSplitAsync(users[(users.Length / 2)..]);
        }
    }

    // Not cancellable: a batch is short, and its count is only known if it runs to its commit.
    private async Task InsertTogetherAsync(Candidate[] users)
    {
        await using var transaction = await database.Connection.BeginTransactionAsync();
        await using var command = database.Connection.CreateCommand();
        command.Transaction = transaction;
        var rowsInText = 0;
        foreach (var rows in users.Chunk(_rowsPerStatement))
        {
            if (rowsInText != rows.Length)
            {
                rowsInText = rows.Length;
                command.CommandText =
                    InsertSql.For(database.Dialect, table.Facts.Sql, layout.Columns, rows.Length, layout.KeepsNumbers);
            }

            command.Parameters.Clear();
            foreach (var (row, user) in rows.Index())
            {
                foreach (var (index, column) in layout.Columns.Index())
                {
                    command.Parameters.Add(
                        database.Dialect.Parameter(InsertSql.ParameterName(row, index), user.Values![index], column));
                }
            }

            await command.ExecuteNonQueryAsync();
        }

        await transaction.CommitAsync();
    }
}
