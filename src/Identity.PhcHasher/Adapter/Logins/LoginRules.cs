namespace Identity.PhcHasher.Adapter;

/// <summary>What a login does next, once the application has accepted its password.</summary>
internal enum LoginStep
{
    /// <summary>Nothing is to be written, or nothing may be. The session has the stamp that the login holds.</summary>
    Admit,

    /// <summary>The row could not be read again, so the result is the one that stock Identity gives.</summary>
    AdmitUnread,

    DenyLockedOut,

    /// <summary>The row had no stamp, and has got one that is meant to end sessions.</summary>
    DenyWithoutStamp,

    /// <summary>The row has another hash, which may be of this password or of a new one.</summary>
    CheckNewHash,

    /// <summary>Another login or its own check has replaced the stamp that it holds, and nothing else has.</summary>
    TakeStamp,

    /// <summary>Save the new hash, and with it a first or rotated stamp.</summary>
    SaveHash,

    /// <summary>Identity throws on a null stamp. A first one ends no session, since there can be none.</summary>
    SaveStamp,

    /// <summary>As <see cref="SaveStamp"/>, on a row that others have saved since the user was loaded.</summary>
    SaveStampOverChanges,
}

/// <summary>What a login rests on, and what it has still to save.</summary>
/// <param name="State">The user as it was loaded, with each newer hash and stamp that the login has accepted.</param>
/// <param name="Rehash">Its rehash.</param>
/// <param name="HadConflict">Whether a save has lost a race. That also shows that the store checks for races.</param>
internal sealed record Held(LoginState State, Rehash Rehash, bool HadConflict = false)
{
    /// <summary>The stamp of the application's user after its own check, which may have given it a new one.</summary>
    public string? OwnStamp { get; init; }
}

/// <summary>Decides from the state held and the state read. It reads and writes nothing itself.</summary>
internal static class LoginRules
{
    public static LoginStep Next(Held held, RowRead? read, bool isReadOnly)
    {
        if (read is null)
        {
            return LoginStep.AdmitUnread;
        }

        var (was, now) = (held.State, read.Known);
        if (now.IsLockedOut && !was.IsLockedOut)
        {
            return LoginStep.DenyLockedOut;
        }

        if (!LoginState.AreEqual(now.Hash, was.Hash))
        {
            return LoginStep.CheckNewHash;
        }

        if (!LoginState.AreEqual(now.Stamp, was.Stamp))
        {
            return AfterNewStamp(held, now.Stamp);
        }

        // A stale cache and a change before our first read look the same. Neither denies a login, or is written over.
        var isInDoubt = read.Last is { } last && last.Contradicts(was);
        return isReadOnly || isInDoubt ? LoginStep.Admit : WhatToSave(held, read);
    }

    private static LoginStep AfterNewStamp(Held held, string? read)
    {
        // The store could not give it, or it was removed. Neither is a stamp that a session could have.
        if (string.IsNullOrEmpty(read))
        {
            return LoginStep.Admit;
        }

        var isByALogin = LoginStamp.Follows(read, held.State.Stamp) || LoginStamp.Follows(read, held.OwnStamp);
        if (isByALogin || LoginState.AreEqual(read, held.OwnStamp))
        {
            return LoginStep.TakeStamp;
        }

        // With the stamp that it has, the session ends at Identity's next check of it. Without one there is none.
        return (held.State.Stamp ?? held.OwnStamp) is null ? LoginStep.DenyWithoutStamp : LoginStep.Admit;
    }

    private static LoginStep WhatToSave(Held held, RowRead read)
    {
        var couldUndoAnEdit = read.HasNewerVersion && !held.HadConflict;
        var isOvertaken = couldUndoAnEdit || !read.Known.HasSameCountAs(held.State);
        if (held.Rehash.State == RehashState.Ready && !isOvertaken)
        {
            return LoginStep.SaveHash;
        }

        if (held.State.Stamp is not null)
        {
            return LoginStep.Admit;
        }

        return isOvertaken ? LoginStep.SaveStampOverChanges : LoginStep.SaveStamp;
    }
}
