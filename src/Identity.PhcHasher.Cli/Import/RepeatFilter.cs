using System.Collections;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>
/// Rules out, in fixed memory, most users whose name, email and id occur only once. It is a Bloom filter that counts
/// to two, so it may suspect a unique user and never misses a repeated one. Add all users first.
/// </summary>
internal sealed class RepeatFilter
{
    private const int SlotsPerUser = 64;
    private const int MostSlots = 1 << 26;

    private readonly BitArray _once;
    private readonly BitArray _twice;

    public RepeatFilter(ImportPlan plan)
    {
        // A template with [random] or [now] gives other values in the next pass, so it makes everybody a suspect.
        var suspectsAll = plan.Mapping.SourcesOf(UserField.Id, UserField.Email).Any(each => !each.Template.IsRepeatable);
        var slots = (int)Math.Min(MostSlots, plan.Users.Count * SlotsPerUser);
        (_once, _twice) = (new(slots), new(slots, suspectsAll));
    }

    public void Add(Candidate user)
    {
        foreach (var (first, second) in SlotsOf(user))
        {
            Count(first);
            Count(second);
        }
    }

    public bool MayRepeat(Candidate user) => SlotsOf(user).Any(slots => _twice[slots.First] && _twice[slots.Second]);

    private void Count(int slot) => (_twice[slot], _once[slot]) = (_twice[slot] || _once[slot], true);

    private IEnumerable<(int First, int Second)> SlotsOf(Candidate user) =>
        new[] { user.Names?.NormalizedName, user.Names?.NormalizedEmail, UserKeys.Spell(user.Id) }.Index()
            .Where(key => key.Item is not null)
            .Select(key => HashCode.Combine(key.Index, key.Item))
            .Select(hash => (Slot(hash), Slot(HashCode.Combine(hash))));

    private int Slot(int hash) => (int)((uint)hash % (uint)_once.Length);
}
