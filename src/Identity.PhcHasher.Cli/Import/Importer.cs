using Identity.PhcHasher.Cli.Databases;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Takes rows through every check, a batch at a time. A preview leaves out only the last step.</summary>
internal sealed class Importer(Database database, IdentityTable table, UserMapping mapping, PasswordIntake passwords)
{
    private const int BatchSize = 2000;

    // Few enough that a stop loses seconds of hashing, and enough to keep every core busy.
    private static readonly int HashesPerCommit = 16 * Environment.ProcessorCount;

    private readonly UserReader _reader = new(mapping, table);
    private readonly RowLayout _layout = new(table, mapping);

    /// <param name="file">The users.</param>
    /// <param name="apply">Whether to write.</param>
    /// <param name="done">Told of each row, in the file's order, once its fate is settled.</param>
    /// <param name="cancellation">Stops between transactions.</param>
    public async Task RunAsync(UserFile file, bool apply, Action<Candidate> done, CancellationToken cancellation)
    {
        if (database.Dialect is SqliteDialect)
        {
            // A batch touches index pages all over the file, and the default cache would spill them before the commit.
            await database.ScalarAsync("PRAGMA cache_size = -32768");
        }

        using var seen = new SeenUsers();
        var existing = new ExistingUsers(database, table);
        var inserter = new UserInserter(database, table, _layout);
        var number = 0L;
        foreach (var batch in file.Read().Select(row => new Candidate(row, ++number)).Chunk(BatchSize))
        {
            // A row claims its name before its hash is judged, so that no setting decides which of two users wins.
            Step(batch, Identify);
            Step(batch, seen.Add);
            await existing.MarkAsync(batch);
            Step(batch, Plan);

            var isSlow = apply && batch.Any(user => user is { IsNew: true, Password.IsSlow: true });
            foreach (var part in batch.Chunk(isSlow ? HashesPerCommit : BatchSize))
            {
                cancellation.ThrowIfCancellationRequested();
                if (apply)
                {
                    await MakeHashesAsync(part, cancellation);
                    await inserter.InsertAsync(Array.FindAll(part, user => user.IsNew));
                }

                Array.ForEach(part, done);
            }
        }
    }

    private static void Step(Candidate[] users, Action<Candidate> step) => Array.ForEach(users, user => user.Try(step));

    private void Identify(Candidate user)
    {
        user.Names = _reader.ReadNames(user.Row);
        user.Id = _reader.ReadId(user.Row);
    }

    private void Plan(Candidate user)
    {
        user.IsConfirmed = _reader.IsConfirmed(user.Row);
        user.IsDisabled = _reader.IsDisabled(user.Row);

        // A lockout alone would not do: UserManager.CheckPasswordAsync, which many APIs sign in with, ignores it.
        if (!user.IsDisabled)
        {
            var (hash, plaintext) = _reader.ReadPassword(user.Row);
            user.Password = passwords.Plan(hash, plaintext);
        }

        user.Values = _layout.ValuesOf(user);
        if (user.Password is { } password)
        {
            ColumnValues.RequireRoom(table.Hash, password.Length);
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
