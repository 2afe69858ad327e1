using System.Runtime.InteropServices;
using Identity.PhcHasher.Cli.Databases;

namespace Identity.PhcHasher.Cli.Auditing;

/// <summary>Counts rows by pepper key, and decides which keys are safe to retire.</summary>
internal sealed class KeyTally(TableFacts table, PepperOptions pepper)
{
    // Damaged rows can name any key.
    private const int MostKeys = 1000;

    private readonly Dictionary<string, long> _rows =
        pepper.Keys.Keys.ToDictionary(id => id, _ => 0L, StringComparer.OrdinalIgnoreCase);

    private bool _hasRowOfUnknownKey;

    public long Unpeppered { get; private set; }

    public void Add(HashInfo info)
    {
        switch (info)
        {
            case { PepperKeyId: null, Format: null }:
                _hasRowOfUnknownKey = true;
                break;
            case { PepperKeyId: null }:
                Unpeppered++;
                break;
            case { PepperKeyId: var id } when _rows.Count < MostKeys || _rows.ContainsKey(id):
                CollectionsMarshal.GetValueRefOrAddDefault(_rows, id, out _)++;
                break;
        }
    }

    public List<KeyCount> Report(OtherColumns others) =>
    [
        .. _rows.Keys
            .Union(others.Columns.SelectMany(column => column.Keys), StringComparer.OrdinalIgnoreCase)
            .Order(StringComparer.OrdinalIgnoreCase)
            .Select(id => Describe(id, others)),
    ];

    private KeyCount Describe(string id, OtherColumns others)
    {
        var isConfigured = pepper.Keys.Keys.Any(name => IsFor(name, id));
        var reason = WhyNeeded(id, others) ?? WhyInDoubt(others);
        return new(id, _rows.GetValueOrDefault(id), isConfigured, IsFor(id, pepper.Current), reason is null)
        {
            ReasonToKeep = reason,
        };
    }

    private string? WhyNeeded(string id, OtherColumns others)
    {
        if (IsFor(id, pepper.Current))
        {
            return "current";
        }

        if (_rows.Any(named => named.Value > 0 && IsFor(id, named.Key)))
        {
            return "still needed";
        }

        var needing = others.Columns.FirstOrDefault(column => column.Keys.Any(named => IsFor(id, named)));
        return needing is null ? null : $"still needed by {needing.Name}";
    }

    // Why any key may be needed although no row that was read names it.
    private string? WhyInDoubt(OtherColumns others)
    {
        if (table.IsView || table.HasRowSecurity)
        {
            return "keep it: some rows may be hidden";
        }

        if (_hasRowOfUnknownKey)
        {
            return "keep it: an unreadable row may name it";
        }

        if (others.Problem is not null)
        {
            return "keep it: some tables may be hidden";
        }

        var unread = others.Columns.FirstOrDefault(column => column.Problem is not null);
        return unread is null ? null : $"keep it: {unread.Name} could not be read";
    }

    // A key's name from the environment may lack the dots and hyphens of the id that rows store.
    private bool IsFor(string name, string? id)
    {
        if (id is null)
        {
            return false;
        }

        return pepper.Keys.ContainsKey(id) && pepper.Keys.ContainsKey(name)
            ? name.Equals(id, StringComparison.OrdinalIgnoreCase)
            : Bare(name).Equals(Bare(id), StringComparison.OrdinalIgnoreCase);
    }

    private static string Bare(string id) => string.Concat(id.Where(char.IsAsciiLetterOrDigit));
}
