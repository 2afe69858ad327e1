namespace Identity.PhcHasher.Cli.Import;

/// <summary>Counts the values of one unread column, for as long as they divide the users into a few groups.</summary>
internal sealed class ColumnGroups(string column)
{
    private const int MostGroups = 8;

    private readonly Dictionary<string, Group> _groups = [];
    private long _rows;
    private bool _holdsPassword;

    private bool AreTooMany => _groups.Count > MostGroups;

    public void Check(Candidate user)
    {
        if (AreTooMany)
        {
            return;
        }

        var value = Blanks.Trim(user.Row.Get(column));
        if (!_groups.TryGetValue(value, out var group))
        {
            _groups[value] = group = new();
        }

        group.Add(user.Names!.NormalizedName);
        _rows++;
        _holdsPassword |= value == user.Secret.Plaintext || value == user.Secret.Hash;
    }

    /// <summary>Null unless there are a few groups. Where every row has its own value, there are none.</summary>
    public GroupedColumn? Describe()
    {
        if (_groups.Count < 2 || AreTooMany || _groups.Count == _rows)
        {
            return null;
        }

        var mayBeSecret = _holdsPassword || ShownValues.MayHoldSecret(column, _groups.Keys);
        var groups = _groups.OrderByDescending(each => each.Value.Rows).Select(each => new GroupedValue(
            ShownValues.MayShow(each.Key, mayBeSecret, each.Value.Users, _rows) ? each.Key : null, each.Value.Rows));
        return new(column, [.. groups]);
    }

    private sealed class Group
    {
        // A join may repeat one user in many rows.
        private readonly HashSet<string> _firstNames = [];

        public long Rows { get; private set; }

        /// <summary>Counted no further than it matters.</summary>
        public int Users => _firstNames.Count;

        public void Add(string name)
        {
            Rows++;
            if (Users < ShownValues.FewestUsersOfWord)
            {
                _firstNames.Add(name);
            }
        }
    }
}
