using Identity.PhcHasher.Cli.Templates;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Counts the users who had a second factor, or says that the source does not show them.</summary>
internal sealed class LostSecondFactors
{
    private readonly Producer _producer;
    private readonly FieldSource? _kept;
    private readonly ColumnTest[] _signs;
    private readonly SortedSet<string> _columnsSeen = new(StringComparer.Ordinal);

    // A join has a row for each of a user's devices. Names are kept only for such a source.
    private readonly HashSet<string> _counted = [];

    public LostSecondFactors(ImportPlan plan)
    {
        _producer = plan.Users.Producer;
        _kept = plan.Table.Facts.FindColumn("TwoFactorEnabled") is { } flag
            ? plan.Mapping.Columns.GetValueOrDefault(flag)
            : null;
        var named = plan.Users.Columns.Where(IsNamedSo).Select(column => new ColumnTest(column, IsSet));
        var declared = _producer.SecondFactors.SelectMany(sign =>
            TemplateKeys.Matching(plan.Users.Columns, sign.Column).Select(column => sign with { Column = column }));
        _signs = [.. named, .. declared];
    }

    public long Count { get; private set; }

    /// <summary>It starts in lower case. Null if nobody can lose one.</summary>
    public string? Warning
    {
        get
        {
            if (Count > 0)
            {
                return $"the keys of second factors are not imported, so users lose a second factor ({Count:N0}). "
                    + Consequence + (_columnsSeen.Count > 0 ? $" See '{string.Join("', '", _columnsSeen)}'." : "");
            }

            return _producer.SecondFactorTable is { } table && !AreShown
                ? $"{_producer.Name} keeps second factors in the table '{table}', and the source does not show them. "
                    + "Users who have one will sign in with a password alone. To count them, select a column named "
                    + "second_factor with --from-query."
                : null;
        }
    }

    private bool AreShown => _signs.Length > 0 || _kept is not null;

    private string Consequence => _kept is null
        ? "They will sign in with a password alone."
        : "TwoFactorEnabled is kept: with a confirmed email or phone, Identity still asks for a code, which "
            + "the application must be able to send. To switch it off, use --map column.TwoFactorEnabled=.";

    /// <summary>Whether a trimmed value says yes, or holds a key or a list of devices.</summary>
    public static bool IsSet(string value) => value is not ("[]" or "{}") && Flags.TryRead(value) != false;

    /// <param name="user">An imported user, or a further credential of one.</param>
    public void Add(Candidate user)
    {
        if (AreShown && !user.Access.IsDisabled && HasOne(user.Row) && IsFirstRowOf(user))
        {
            Count++;
        }
    }

    private static bool IsNamedSo(string column) => ColumnHints.MayHoldSecondFactor(column)
        || ColumnNames.CarriedOver["TwoFactorEnabled"].Contains(ColumnNames.Fold(column));

    private bool IsFirstRowOf(Candidate user) =>
        _producer.CredentialTable is null || _counted.Add(user.Names!.NormalizedName);

    private bool HasOne(SourceRow row)
    {
        try
        {
            if (Array.Find(_signs, sign => sign.Holds(row)) is { } found)
            {
                _columnsSeen.Add(found.Column);
                return true;
            }

            return IsSet(Blanks.Trim(_kept?.Read(row)));
        }
        catch (RowException)
        {
            // A damaged value in a column that nothing else reads does not refuse the user.
            return false;
        }
    }
}
