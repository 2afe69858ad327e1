using System.Security.Cryptography;
using Identity.PhcHasher.Cli.Databases;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>An insert's columns and their values, as <c>UserManager.CreateAsync</c> would leave them.</summary>
internal sealed class RowLayout
{
    private const string Base32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";

    // A day short of the last date, so that no time zone takes it out of range.
    private static readonly DateTimeOffset Forever = new(9999, 12, 30, 0, 0, 0, TimeSpan.Zero);

    private readonly OrderedDictionary<ColumnFacts, Func<Candidate, object?>> _values = [];
    private readonly IdentityTable _table;

    public RowLayout(IdentityTable table, UserMapping mapping)
    {
        _table = table;
        KeepsNumbers = table.Keys.AreNumbers && mapping[UserField.Id] is not null;

        // The hash comes first, and is filled in last: it is not worth making for a row that does not fit.
        _values[table.Hash] = _ => null;
        if (KeepsNumbers || !table.Keys.AreNumbers)
        {
            _values[table.Id] = user => user.Id ?? table.Keys.New();
        }

        AddText(table.Name, user => user.Names!.Name);
        AddText(table.NormalizedName, user => user.Names!.NormalizedName);
        AddText(table.Email, user => user.Names!.Email);
        AddText(table.NormalizedEmail, user => user.Names!.NormalizedEmail);
        AddText(table.SecurityStamp, _ => RandomNumberGenerator.GetString(Base32, 32));
        AddText(table.ConcurrencyStamp, _ => Guid.NewGuid().ToString());
        AddFlag(table.EmailConfirmed, user => user.IsConfirmed);
        AddFlag(table.LockoutEnabled, _ => true);
        foreach (var column in table.Zeroed)
        {
            AddFlag(column, _ => false);
        }

        foreach (var (column, source) in mapping.Columns)
        {
            _values[column] = user =>
                ColumnValues.Parse(column, Blanks.Trim(source.Read(user.Row)), isDate: column == table.LockoutEnd);
        }

        if (table.LockoutEnd is { } end)
        {
            var mapped = _values.GetValueOrDefault(end);
            _values[end] = user => user.IsDisabled ? ColumnValues.Moment(end, Forever) : mapped?.Invoke(user);
        }
    }

    public IReadOnlyList<ColumnFacts> Columns => _values.Keys;

    /// <summary>Whether the file's numbers go into a key that the database may otherwise count up itself.</summary>
    public bool KeepsNumbers { get; }

    public object?[] ValuesOf(Candidate user) =>
        user.IsDisabled && (_table.LockoutEnd is null || _table.LockoutEnabled is null)
            ? throw new RowException("it is disabled, and the table has no lockout columns to keep it so")
            : [.. _values.Values.Select(value => value(user))];

    public void SetHash(object?[] values, string? hash) => values[0] = ColumnValues.Text(_table.Hash, hash);

    private void AddText(ColumnFacts? column, Func<Candidate, string?> text)
    {
        if (column is not null)
        {
            _values[column] = user => ColumnValues.Text(column, text(user));
        }
    }

    private void AddFlag(ColumnFacts? column, Func<Candidate, bool> flag)
    {
        if (column is not null)
        {
            _values[column] = user => ColumnValues.Flag(column, flag(user));
        }
    }
}
