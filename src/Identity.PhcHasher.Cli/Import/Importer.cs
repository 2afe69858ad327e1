using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Journaling;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Takes rows through every check, a batch at a time. A preview leaves out only the last step.</summary>
internal sealed class Importer(Database database, ImportPlan plan, RepeatFilter repeats, JournalWriter? journal)
{
    private const int SmallBatch = 2000;
    private const int LargeBatch = 20_000;

    // Few enough that a stop loses seconds of hashing, and enough to keep every core busy.
    private static readonly int HashesPerCommit = 16 * Environment.ProcessorCount;

    private readonly RowLayout _layout = new(plan.Table, plan.Mapping);

    // At each commit SQLite writes every index page that the batch touched twice, and names fall all over the index.
    private readonly int _batchSize =
        database.Dialect is SqliteDialect ? (int)Math.Clamp(plan.Users.Count / 25, SmallBatch, LargeBatch) : SmallBatch;

    /// <param name="beforeFirstWrite">Null for a preview.</param>
    /// <param name="done">Told of each row, in the source's order, once its outcome is known.</param>
    /// <param name="cancellation">Stops between transactions.</param>
    public async Task RunAsync(Action? beforeFirstWrite, Action<Candidate> done, CancellationToken cancellation)
    {
        if (database.Dialect is SqliteDialect)
        {
            // The default cache would spill a batch's pages before the commit.
            await database.ScalarAsync("PRAGMA cache_size = -32768");
        }

        using var seen = new SeenUsers(repeats);
        var existing = new ExistingUsers(database, plan.Table);
        var inserter = new UserInserter(database, plan.Table, _layout, journal);
        var (number, apply) = (0L, beforeFirstWrite is not null);
        foreach (var batch in plan.Users.Read().Select(row => new Candidate(row, ++number)).Chunk(_batchSize))
        {
            // A row claims its name before its hash is judged, so that no setting decides which of two users wins.
            Step(batch, plan.Reader.Identify);
            Step(batch, seen.Add);
            await existing.MarkAsync(batch);
            Step(batch, Plan);

            var isSlow = apply && batch.Any(user => user is { IsNew: true, Password.IsSlow: true });
            foreach (var part in batch.Chunk(isSlow ? HashesPerCommit : _batchSize))
            {
                cancellation.ThrowIfCancellationRequested();
                if (apply && part.Any(user => user.IsNew))
                {
                    Interlocked.Exchange(ref beforeFirstWrite, null)?.Invoke();
                    await MakeHashesAsync(part, cancellation);
                    await inserter.InsertAsync(Array.FindAll(part, user => user.IsNew));
                }

                Array.ForEach(part, done);
            }
        }
    }

    private static void Step(Candidate[] users, Action<Candidate> step) => Array.ForEach(users, user => user.Try(step));

    private void Plan(Candidate user)
    {
        plan.Reader.ReadAccess(user);
        user.Password = plan.Passwords.Plan(user.Secret.Hash, user.Secret.Plaintext);
        user.Values = _layout.ValuesOf(user);
        if (user.Password is { } password)
        {
            ColumnValues.RequireRoom(plan.Table.Hash, password.Length);
        }
        else
        {
            _layout.SetHash(user.Values, null);
        }
    }

    private Task MakeHashesAsync(Candidate[] users, CancellationToken cancellation) =>
        Parallel.ForEachAsync(users.Where(user => user.Password is not null), cancellation, (each, stop) =>
        {
            each.Try(user => _layout.SetHash(user.Values!, user.Password!.Make(stop)));
            return ValueTask.CompletedTask;
        });
}
