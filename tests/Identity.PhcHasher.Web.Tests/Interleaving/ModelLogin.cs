namespace Identity.PhcHasher.Web.Tests.Interleaving;

/// <summary>One login as the <see cref="Model"/> sees it, and what the rules allow and promise it.</summary>
/// <param name="setup">The application.</param>
/// <param name="loaded">The row when its user was loaded.</param>
/// <param name="isRight">Whether it has the password of that moment.</param>
internal sealed class ModelLogin(Setup setup, Columns loaded, bool isRight)
{
    /// <summary>The setting when the manager was called, which holds for the whole login.</summary>
    public bool IsReadOnly { get; set; }

    /// <summary>What happened between its load and its end.</summary>
    public List<(Point Point, Event Event)> Meanwhile { get; } = [];

    /// <summary>Whether something that ends sessions has happened since its load.</summary>
    public bool IsRevoked { get; set; }

    /// <summary>Whether Identity itself saved another login's rehash meanwhile, and so changed the stamp.</summary>
    public bool MissedStockRehash { get; set; }

    public Outcome? Outcome { get; set; }

    public bool PassesCheck => isRight && !loaded.IsLockedOut;

    public bool NeedsSecondFactor => PassesCheck && loaded.TwoFactor;

    /// <summary>Whether Identity saves its rehash: with a new stamp, and only if nobody else saved first.</summary>
    public bool RehashesAsStock => setup.Manager == ManagerKind.Stock || (IsReadOnly && IsAskedToRehash);

    public bool MayRehash => PassesCheck && (!IsReadOnly || IsAskedToRehash);

    public bool MustRehash => PassesCheck && !IsReadOnly && Meanwhile is [];

    // For the stock manager, the check and the new hash are two calls, each under the settings of its own moment.
    public bool MayWriteEarlierFormat =>
        IsReadOnly || (setup.Manager == ManagerKind.Stock && Saw(Event.ToggleReadOnly));

    public bool MustBeDenied => !PassesCheck || NeedsSecondFactor || Meanwhile.Exists(Denies);

    public bool MustBeValid => !MustBeDenied && !IsRevoked && !MissedStockRehash && !LacksStamp && !MayLoseAsInStock
        && Meanwhile.TrueForAll(other => IsHarmless(other.Event));

    private bool IsAskedToRehash =>
        setup.Row == RowKind.EarlierHashersAskingForRehash && loaded.Hash == StoppableEarlierHasher.Hash;

    // A login that may write nothing gives no first stamp. Stock Identity makes no principal without one either.
    private bool LacksStamp => loaded.Stamp is null && (IsReadOnly || LostStockRehashToReload || MayHaveStaleCache);

    // The stock manager gives a stamp only with a rehash, and none is asked for under settings that were replaced.
    private bool LostStockRehashToReload =>
        setup.Manager == ManagerKind.Stock && Meanwhile.Contains((Point.Check, Event.ToggleReadOnly));

    // In such a store, another hash at the library's first read looks like a stale cache, and is not written over.
    private bool MayHaveStaleCache =>
        setup.Store == StoreKind.HandWritten && Meanwhile.Contains((Point.Loaded, Event.Wrap));

    private bool IsOvertaken => Meanwhile.Exists(other => other.Event != Event.ToggleReadOnly);

    // Identity's rehash, and its reset of the failure count, both cost the session when they lose a race.
    private bool MayLoseAsInStock => IsOvertaken && (RehashesAsStock || loaded.Failures > 0);

    /// <summary>The failure counts that it may leave, where it found this one.</summary>
    public int[] AllowedFailures(int found)
    {
        if (loaded.IsLockedOut || NeedsSecondFactor)
        {
            return [found];
        }

        return isRight ? AfterRightPassword(found) : AfterWrongPassword(found);
    }

    private static bool IsHarmless(Event happening) =>
        happening is Event.Login or Event.Edit or Event.DirectEdit or Event.Wrap or Event.ToggleReadOnly;

    private int[] AfterRightPassword(int found)
    {
        if (!IsOvertaken)
        {
            return [0];
        }

        // Identity counts a denied login as a failure.
        if (Outcome?.Result is { Succeeded: false })
        {
            return [found, found + 1];
        }

        // It must not clear a failure that it has not seen.
        return found > loaded.Failures ? [found] : [found, 0];
    }

    private int[] AfterWrongPassword(int found)
    {
        if (setup.CountsAsStock && loaded.Stamp is null)
        {
            return [found];
        }

        var mayBeDropped = (setup.CountsAsStock && IsOvertaken) || Saw(Event.Lockout) || Saw(Event.DirectLockout);
        return mayBeDropped ? [found, found + 1] : [found + 1];
    }

    private bool Saw(Event happening) => Meanwhile.Exists(other => other.Event == happening);

    // A lockout or a new password denies a login wherever the library can notice it.
    private bool Denies((Point Point, Event Event) other) => other switch
    {
        _ when setup.Manager == ManagerKind.Stock => false,

        // Before the library's first read, a change in such a store looks like a stale cache.
        (Point.Loaded, _) when setup.Store == StoreKind.HandWritten => false,
        (_, Event.Reset or Event.Lockout) => true,

        // After the library's last read, only a conflict would show it.
        (not Point.Save, Event.DirectPassword or Event.DirectLockout) => true,
        _ => false,
    };
}
