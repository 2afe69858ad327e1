namespace Identity.PhcHasher.Cli.Import;

/// <summary>
/// Of two rows with one name or email the first wins, unless it cannot sign in and the later one can: a deleted user
/// who registered again, or a credential that is not the password. The review adds every row.
/// </summary>
internal sealed class Successors(ImportPlan plan)
{
    // Hash codes of the names and emails of rows that give way. A false hit only adds an entry that nobody asks for.
    private readonly HashSet<int> _vacated = [];
    private readonly Dictionary<(string Field, string Key), (string Place, Person Person)> _heirs = [];
    private readonly bool _rowsAreCredentials = plan.Users.Producer.CredentialTable is not null;
    private readonly SourceIds _ids = new(plan);

    public void Add(Candidate user)
    {
        if (user is not { IsNew: true, Names: { } names } || (_vacated.Count == 0 && !GivesWay(user)))
        {
            return;
        }

        foreach (var key in KeysOf(names))
        {
            if (GivesWay(user))
            {
                _vacated.Add(key.GetHashCode());
            }
            else if (_vacated.Contains(key.GetHashCode()))
            {
                _heirs.TryAdd(key, (user.Row.Place, PersonOf(user)));
            }
        }
    }

    /// <summary>The place of the row that this one gives way to, and what they share. Null if there is none.</summary>
    public (string Place, string Field)? Find(Candidate user)
    {
        foreach (var key in _heirs.Count == 0 ? [] : KeysOf(user.Names!))
        {
            // A join may repeat a user, whose ban a second row does not lift.
            if (_heirs.TryGetValue(key, out var heir) && Reread(user) && GivesWay(user)
                && !(user.Access.IsDisabled && heir.Person.MayBe(PersonOf(user))))
            {
                return (heir.Place, key.Field);
            }
        }

        return null;
    }

    /// <summary>Whether a row that repeats a name is only one more credential of that user.</summary>
    public bool IsFurtherCredential(Candidate user) => _rowsAreCredentials && Reread(user) && user.Secret == default
        && !(user.Access.IsDisabled && Find(user) is not null);

    private static (string Field, string Key)[] KeysOf(UserNames names) => names.NormalizedEmail is { } email
        ? [("name", names.NormalizedName), ("email", email)]
        : [("name", names.NormalizedName)];

    private bool Reread(Candidate user) => user.Peek(plan.Reader.ReadAccess) is null;

    private bool GivesWay(Candidate user) => user.Access.IsDisabled || (_rowsAreCredentials && user.Secret == default);

    private Person PersonOf(Candidate user)
    {
        var password = 0;
        user.Peek(_ => password = plan.Reader.ReadPassword(user.Row).GetHashCode());
        return new(_ids.Of(user.Row), password);
    }

    /// <summary>What tells users of one name apart: their ids or, without any, a hash code of the password.</summary>
    private sealed record Person(string[] Ids, int Password)
    {
        public bool MayBe(Person other) =>
            Ids.Zip(other.Ids).Where(ids => ids is (not "", not "")).ToList() is [_, ..] pairs
                ? pairs.Exists(ids => ids.First == ids.Second)
                : Password == other.Password;
    }
}
