using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Journaling;
using Identity.PhcHasher.Cli.Upgrading;

namespace Identity.PhcHasher.Cli.Undoing;

/// <summary>
/// Takes back wrap and rotate: a row that still holds the new hash, under any pepper key or none, gets the old one.
/// </summary>
/// <param name="database">The database.</param>
/// <param name="table">The table.</param>
/// <param name="application">Decides whether the application can read an old hash.</param>
/// <param name="opener">The same without <c>Pepper:Required</c>, so that it can take a pepper off.</param>
internal sealed class HashRestorer(
    Database database, UserTable table, PasswordHashService application, PasswordHashService opener) : IUndoer
{
    // By id, since SQLite's own row numbers change when the file is compacted.
    private readonly RowWriter _writer = new(database, new(database.Dialect, table, table.Id));

    public async Task<List<RowChange>> UndoAsync(JournalEntry[] entries, bool apply)
    {
        var stored = await _writer.ReadAsync(entries.Select(entry => entry.ParseId()));
        var plans = entries.Select(entry => Plan(entry, [.. stored[entry.Id]])).ToList();
        var toWrite = apply ? plans.FindAll(plan => plan.Outcome == RowOutcome.Changed) : [];
        return toWrite.Count == 0
            ? plans
            : [.. plans.Where(plan => plan.Outcome != RowOutcome.Changed), .. await _writer.WriteAsync(toWrite)];
    }

    private RowChange Plan(JournalEntry entry, List<HashRow> rows)
    {
        if (rows.Find(row => table.Hash.Holds(row.Hash, entry.New)) is { } written)
        {
            return Restore(written, entry);
        }

        // Before the next test, since the old hash of a rotation also differs from the new one only by its pepper.
        var user = new HashRow(null, entry.Id, null);
        if (rows.Exists(row => table.Hash.Holds(row.Hash, entry.Old)))
        {
            return new(user, RowOutcome.Unchanged);
        }

        string? doubt = null;
        var expected = WithoutPepper(entry.New);
        foreach (var row in rows.Where(row => !string.IsNullOrEmpty(row.Hash)))
        {
            var actual = WithoutPepper(row.Hash!);
            if ((expected.Obstacle ?? actual.Obstacle) is { } obstacle)
            {
                doubt = $"these settings cannot show whether only its pepper has changed (see --project): {obstacle}";
            }
            else if (table.Hash.Holds(actual.Hash, expected.Hash))
            {
                return Restore(row, entry);
            }
        }

        return doubt is null ? new(user, RowOutcome.ChangedMeanwhile) : RowChange.Refused(user, doubt);
    }

    private RowChange Restore(HashRow row, JournalEntry entry)
    {
        // The old pepper key may have been retired since, or the old format switched off.
        var cause = application.Inspect(entry.Old) is { IsReadable: false } old
            ? $"the old hash cannot be read with these settings (see --project): {old.Cause}"
            : RowChange.WhyNotStorable(entry.Old, entry.Old!.Length, table.Hash);
        if (cause is not null)
        {
            return RowChange.Refused(row, cause);
        }

        return new(row, RowOutcome.Changed, entry.Old)
        {
            Stamp = entry.Stamp is { } stamp ? new(stamp.New, stamp.Old) : null,
        };
    }

    // Opening a pepper gives back the very string that it was put on.
    private (string? Hash, string? Obstacle) WithoutPepper(string hash)
    {
        if (opener.Inspect(hash).PepperKeyId is null)
        {
            return (hash, null);
        }

        var update = opener.RemovePepper(hash);
        return update.Outcome == HashUpdateOutcome.Changed ? (update.Hash, null) : (null, update.Reason);
    }
}
