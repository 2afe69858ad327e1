using System.Data.Common;
using System.Security.Cryptography;
using System.Text;
using Identity.PhcHasher.Cli.Databases;

namespace Identity.PhcHasher.Cli.Upgrading;

/// <summary>
/// Stores each new hash only if its row still holds the one that was read. Nothing here is cancelled.
/// </summary>
internal sealed class RowWriter(Database database, RowSql sql)
{
    /// <summary>
    /// Identity saves a whole user if its ConcurrencyStamp is as it was when loaded. With a new stamp, such a save
    /// fails, and cannot put the old hash back. A row version needs no help.
    /// </summary>
    public ColumnFacts? Stamp { get; } =
        sql.Table.Facts.FindColumn("ConcurrencyStamp") is { Kind: ColumnKind.Text or ColumnKind.Guid } column
        && column != sql.Table.Id && column != sql.Table.Hash ? column : null;

    /// <summary>Writes the rows in one transaction, and gives what became of each.</summary>
    public async Task<List<RowChange>> WriteAsync(List<RowChange> changes)
    {
        await using var transaction = await database.Connection.BeginTransactionAsync();
        var written = database.Connection.CanCreateBatch
            ? await SwapInOneTripAsync(changes, transaction)
            : await SwapOneByOneAsync(changes, transaction);
        await transaction.CommitAsync();
        if (written == changes.Count && !sql.Dialect.CountsRowsOfTriggers)
        {
            return changes;
        }

        var stored = await ReadAsync(changes.Select(change => change.Row.Key!));
        return changes.ConvertAll(change => OutcomeOf(change, stored[UserRow.Spell(change.Row.Key)]));
    }

    /// <summary>What the rows with these keys hold now, by <see cref="UserRow.Spell"/> of the key.</summary>
    public async Task<ILookup<string?, UserRow>> ReadAsync(IEnumerable<object> keys) =>
        (await database.FindAsync(null, sql.Where, sql.Key, keys, UserRow.Read))
            .ToLookup(row => UserRow.Spell(row.Key));

    public DbBatch CreateBatch(List<RowChange> changes)
    {
        var (batch, text) = (database.Connection.CreateBatch(), sql.Swap(Stamp));
        foreach (var change in changes)
        {
            var command = batch.CreateBatchCommand();
            command.CommandText = text;
            command.Parameters.AddRange(Parameters(change));
            batch.BatchCommands.Add(command);
        }

        return batch;
    }

    private RowChange OutcomeOf(RowChange change, IEnumerable<UserRow> stored) =>
        stored.Any(row => row.Hash == change.Row.Hash)
            ? RowChange.Refused(change.Row, "the database ignored the update")
        : stored.Any(row => sql.Table.Hash.Holds(row.Hash, change.NewHash)) ? change
        : new(change.Row, RowOutcome.ChangedMeanwhile);

    private async Task<int> SwapInOneTripAsync(List<RowChange> changes, DbTransaction transaction)
    {
        await using var batch = CreateBatch(changes);
        using var usual = database.Connection.CreateCommand();
        (batch.Transaction, batch.Timeout) = (transaction, usual.CommandTimeout);
        return await batch.ExecuteNonQueryAsync();
    }

    private async Task<int> SwapOneByOneAsync(List<RowChange> changes, DbTransaction transaction)
    {
        await using var command = database.Command(sql.Swap(Stamp));
        command.Transaction = transaction;
        var written = 0;
        foreach (var change in changes)
        {
            command.Parameters.Clear();
            command.Parameters.AddRange(Parameters(change));
            written += await command.ExecuteNonQueryAsync();
        }

        return written;
    }

    private DbParameter[] Parameters(RowChange change)
    {
        var (dialect, row) = (sql.Dialect, change.Row);
        object hash = row.RawHash is byte[] _ ? Encoding.UTF8.GetBytes(change.NewHash!) : change.NewHash!;
        DbParameter[] parameters =
        [
            dialect.Parameter("@new", hash, sql.Table.Hash),
            dialect.Parameter("@key", row.Key, sql.Key),
            dialect.Parameter("@old", row.RawHash, sql.Table.Hash),
        ];
        return Stamp is null ? parameters : [.. parameters, dialect.Parameter("@stamp", NewStamp(Stamp), Stamp)];
    }

    private static object NewStamp(ColumnFacts stamp) =>
        stamp.Kind == ColumnKind.Guid ? Guid.NewGuid()
        : stamp.Fits(36) ? Guid.NewGuid().ToString()
        : RandomNumberGenerator.GetHexString((int)stamp.MaxLength!, lowercase: true);
}
