using System.Data.Common;
using Identity.PhcHasher.Cli.Journaling;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Adds users. It only ever inserts, and disposing it rolls back what is not committed.</summary>
internal abstract class UserInserter(IdentityTable table, RowLayout layout, JournalWriter? journal) : IDisposable
{
    /// <summary>How many users are in the table for good.</summary>
    public long Committed { get; protected set; }

    /// <summary>How many users to give it at a time.</summary>
    public abstract int BatchSize { get; }

    protected IdentityTable Table => table;

    protected RowLayout Layout => layout;

    /// <summary>Marks as refused those that the database objects to.</summary>
    public abstract Task InsertAsync(Candidate[] users);

    /// <summary>Commits what is still open.</summary>
    public virtual void Flush()
    {
    }

    public virtual void Dispose()
    {
    }

    protected Task RecordAsync(DbTransaction transaction, IEnumerable<Candidate> users) =>
        journal?.RecordInsertsAsync(
            transaction, table.NormalizedName, [.. users.Select(user => layout.NormalizedNameIn(user.Values!))])
        ?? Task.CompletedTask;
}
