using System.Runtime.InteropServices;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Hashes;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Auditing;

/// <summary>Adds rows up, in memory that does not grow with the table.</summary>
internal sealed class AuditTally(UserTable table, PepperOptions pepper)
{
    // Some producers give every hash a cost of its own.
    private const int MostGroups = 1000;
    private const string Other = "other";

    private readonly long[] _states = new long[Enum.GetValues<HashState>().Length];
    private readonly Dictionary<Group, long> _formats = [];
    private readonly Dictionary<string, long> _causes = [];
    private readonly KeyTally _keys = new(table.Facts, pepper);

    private long _exposed;
    private int _upgradeLength;

    public long Rows { get; private set; }

    public ProblemRows Problems { get; } = new();

    public CostlyHashes Costly { get; } = new();

    /// <summary>The percentage of rows with a password that are weak or have a problem.</summary>
    public double PercentAtRisk =>
        100.0 * (Count(HashState.Weak) + Problems.Count) / Math.Max(Rows - Count(HashState.Empty), 1);

    public void Add(in AuditedRow row)
    {
        var (info, state) = (row.Info, row.State);
        Rows++;
        _states[(int)state]++;
        if (state == HashState.Empty)
        {
            return;
        }

        if (!row.IsReadable || info.ExposesDigest)
        {
            Problems.Add(row.Row, row.Cause!);
            var cause = info.Cause ?? row.Cause!;
            cause = _causes.Count < MostGroups || _causes.ContainsKey(cause) ? cause : Other;
            CollectionsMarshal.GetValueRefOrAddDefault(_causes, cause, out _)++;
            _exposed += info.ExposesDigest ? 1 : 0;
        }

        var group = new Group(info.Format, info.WrappedFormat, info.Algorithm, row.Cost);
        group = _formats.Count < MostGroups || _formats.ContainsKey(group) ? group : group with { Cost = Other };
        CollectionsMarshal.GetValueRefOrAddDefault(_formats, group, out _)++;
        if (state == HashState.External)
        {
            return;
        }

        _upgradeLength = Math.Max(_upgradeLength, row.UpgradedLength);
        _keys.Add(info);
        if (row.IsReadable)
        {
            Costly.Add(row);
        }
    }

    public AuditReport Report(int newHashLength, TimingAdvice timing, OtherColumns others) => new(
        Rows,
        new OrderedDictionary<string, long>(
            Enum.GetValues<HashState>().Select(state => KeyValuePair.Create(Terminal.NameOf(state), Count(state)))),
        [.. _formats.OrderByDescending(group => group.Value).Select(group => group.Key.With(group.Value))],
        _keys.Unpeppered,
        _keys.Report(others),
        new(
            table.Hash.MaxLength,
            newHashLength,
            _upgradeLength > 0 ? _upgradeLength : null,
            table.Hash.Fits(Math.Max(newHashLength, _upgradeLength))),
        Problems.Listed,
        [.. _causes.OrderByDescending(group => group.Value).Select(group => new CauseCount(group.Key, group.Value))],
        _exposed,
        timing,
        others);

    private long Count(HashState state) => _states[(int)state];

    private readonly record struct Group(string? Format, string? WrappedFormat, string? Algorithm, string? Cost)
    {
        public FormatCount With(long rows) => new(Format, WrappedFormat, Algorithm, Cost, rows);

        // Few groups share a cost, and this runs for every row on the thread that reads them.
        public override int GetHashCode() => Cost?.GetHashCode(StringComparison.Ordinal) ?? 0;
    }
}
