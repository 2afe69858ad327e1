using System.Runtime.InteropServices;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>
/// Finds a user whose rows have different passwords, as in a table that keeps every earlier one. It holds 16 bytes for
/// each of a row's <see cref="PersonKeys"/>, and reads the source again only to say where such a user is.
/// </summary>
internal sealed class SeveralPasswords(ImportPlan plan)
{
    private readonly PersonKeys _keys = new(plan);
    private List<Entry> _entries = [];

    public void Add(Candidate user)
    {
        if (PasswordOf(user) is { } password)
        {
            foreach (var key in _keys.Of(user))
            {
                _entries.Add(new(key, password, user.Access.IsDisabled));
            }
        }
    }

    /// <summary>Ask once, after the last row. The reason starts in lower case; null if there is no such user.</summary>
    public string? FindReasonToStop()
    {
        var key = FindDisputedKey();
        _entries = [];
        return key is null ? null
            : $"the same user has different passwords on {string.Join(" and ", PlacesOf(key.Value))}, and the rows "
            + "do not show which one is current. Select only each user's current password with --from-query, or "
            + "remove the other rows from the file. If they are two people, give them different names and ids.";
    }

    private ulong? FindDisputedKey()
    {
        var entries = CollectionsMarshal.AsSpan(_entries);
        entries.Sort();
        Entry? first = null;
        foreach (var entry in entries)
        {
            if (entry.Key != first?.Key)
            {
                first = entry;
            }
            else if (first.Value.Disputes(entry))
            {
                return entry.Key;
            }
        }

        return null;
    }

    private IEnumerable<string> PlacesOf(ulong key) => plan.Users.Read()
        .Select(ReadAgain)
        .Where(user => PasswordOf(user) is not null && _keys.Of(user).Contains(key))
        .DistinctBy(PasswordOf)
        .Take(2)
        .Select(user => user.Row.Place);

    private Candidate ReadAgain(SourceRow row)
    {
        var user = new Candidate(row, 0);
        user.Try(plan.Reader.Identify);
        user.Try(plan.Reader.ReadAccess);
        return user;
    }

    // The randomly keyed hash code, so that no password stays in memory.
    private int? PasswordOf(Candidate user) => SecretOf(user) switch
    {
        ({ } hash, _) => Blanks.Trim(hash).GetHashCode(),
        (null, { } plaintext) => plaintext.GetHashCode(),
        _ => null,
    };

    // A refused row may hold the current password, and what seems to bar a user may only mark a retired one.
    private (string? Hash, string? Plaintext) SecretOf(Candidate user)
    {
        if (user.Names is null || (user.IsNew && !user.Access.IsDisabled))
        {
            return user.Secret;
        }

        try
        {
            return plan.Reader.ReadUnchecked(user.Row);
        }
        catch (RowException)
        {
            return default;
        }
    }

    private readonly record struct Entry(ulong Key, int Password, bool IsBarred) : IComparable<Entry>
    {
        /// <summary>A user who is barred in every row gets no password, so there is nothing to choose.</summary>
        public bool Disputes(Entry later) => !IsBarred && Password != later.Password;

        /// <summary>Of one user's rows, those that are not barred come first.</summary>
        public int CompareTo(Entry other) =>
            Key == other.Key ? IsBarred.CompareTo(other.IsBarred) : Key.CompareTo(other.Key);
    }
}
