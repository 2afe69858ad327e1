namespace Identity.PhcHasher.Web.Tests.Interleaving;

public enum RowKind
{
    Legacy,
    LegacyUnderReadOnly,
    LegacyWithOneFailure,
    NullStamp,
    Rotating,
    NullStampRotating,
    PepperedCurrent,
    PepperedOutdated,
    EarlierHashers,
    EarlierHashersAskingForRehash,
    External,
}

public enum ManagerKind
{
    Ours,
    Derived,
    Override,
    Decorated,
    Stock,
}

public enum StoreKind
{
    Sqlite,
    HandWritten,
    Postgres,
}

/// <summary>One application and the row that its scenarios start from.</summary>
internal sealed record Setup(RowKind Row, ManagerKind Manager, StoreKind Store)
{
    public bool HasNullStamp => Row is RowKind.NullStamp or RowKind.NullStampRotating;

    public bool RotatesStamp => Row is RowKind.Rotating or RowKind.NullStampRotating;

    public bool HasPepper => Row is RowKind.PepperedCurrent or RowKind.PepperedOutdated;

    public bool HasEarlierHasher => Row is RowKind.EarlierHashers or RowKind.EarlierHashersAskingForRehash;

    public bool StartsReadOnly => Row is RowKind.LegacyUnderReadOnly;

    public bool IsRehashDue => Row is not (RowKind.PepperedCurrent or RowKind.LegacyUnderReadOnly);

    /// <summary>Whether Identity's own code counts a failure: once, and only for a user with a stamp.</summary>
    public bool CountsAsStock => Manager is ManagerKind.Override or ManagerKind.Stock;

    public override string ToString() => $"row {Row}, manager {Manager}, store {Store}";
}
