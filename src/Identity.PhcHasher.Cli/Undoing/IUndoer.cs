using Identity.PhcHasher.Cli.Journaling;
using Identity.PhcHasher.Cli.Upgrading;

namespace Identity.PhcHasher.Cli.Undoing;

internal interface IUndoer
{
    /// <summary>Takes the entries back in one transaction, or only says what would happen to each.</summary>
    Task<List<RowChange>> UndoAsync(JournalEntry[] entries, bool apply);
}
