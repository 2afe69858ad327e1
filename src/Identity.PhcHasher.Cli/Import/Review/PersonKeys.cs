namespace Identity.PhcHasher.Cli.Import;

/// <summary>Says which rows are the same user: those that share a key. A key is a 64-bit hash of two facts.</summary>
internal sealed class PersonKeys(ImportPlan plan)
{
    private const ulong FnvOffset = 14695981039346656037;
    private const ulong FnvPrime = 1099511628211;

    private readonly SourceIds _ids = new(plan);

    // The key of the id that the table keeps covers that column.
    private readonly string? _keptColumn = plan.Mapping[UserField.Id]?.Columns is [var only] ? only : null;

    public IEnumerable<ulong> Of(Candidate user)
    {
        var names = user.Names!;
        if (UserKeys.Spell(user.Id) is { } kept)
        {
            // Two files may each number their own users from 1.
            yield return Key("kept id", kept, user.Row.File);
        }

        var ids = _ids.Of(user.Row);
        foreach (var (index, id) in ids.Index())
        {
            var isCovered = user.Id is not null && user.Row.File is null && _ids.Columns[index] == _keptColumn;
            if (id != "" && !isCovered)
            {
                yield return Key(_ids.Columns[index], id, names.NormalizedName);
            }
        }

        // An id may be that of the password's row, so a name and an email that both repeat count for more than it does.
        var hasNameAndEmail = names.NormalizedEmail is { } email && email != names.NormalizedName;
        var hasId = Array.Exists(ids, id => id != "");

        // A deleted user's name and email may be somebody else's now, and Ann and ann may be two people.
        if ((hasNameAndEmail || !hasId) && !user.Access.IsDisabled)
        {
            yield return Key("names", names.Name, names.NormalizedEmail);
        }
    }

    private static ulong Key(string kind, string first, string? second) =>
        Add(Add(Add(FnvOffset, kind), first), second);

    private static ulong Add(ulong hash, ReadOnlySpan<char> text)
    {
        foreach (var character in text)
        {
            hash = unchecked((hash ^ character) * FnvPrime);
        }

        // The length keeps "ab" and "c" apart from "a" and "bc".
        return unchecked((hash ^ (uint)text.Length) * FnvPrime);
    }
}
