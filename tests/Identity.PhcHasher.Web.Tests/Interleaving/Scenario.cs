namespace Identity.PhcHasher.Web.Tests.Interleaving;

/// <summary>Where a login waits.</summary>
internal enum Point
{
    /// <summary>The user is loaded, and the manager is not yet called.</summary>
    Loaded,

    /// <summary>In the hash, the earlier hasher or the external system.</summary>
    Check,

    /// <summary>In the check of a hash that replaced the one that was loaded.</summary>
    SecondCheck,

    /// <summary>Just before the next save.</summary>
    Save,
}

/// <summary>What another request does, from start to end, while a login waits.</summary>
internal enum Event
{
    Login,
    FailedLogin,
    Reset,
    SignOutEverywhere,
    TwoFactorOn,
    Lockout,
    Edit,
    Wrap,
    ToggleReadOnly,

    // These call SaveChanges, which keeps the concurrency stamp.
    DirectEdit,
    DirectLockout,
    DirectSignOut,
    DirectPassword,
}

internal sealed record Stop(Point Point, params Event[] Events)
{
    public bool HasDirectWrite => Events.Any(happening => happening >= Event.DirectEdit);

    public override string ToString() => $"at {Point} [{string.Join(", ", Events)}]";
}

/// <summary>One login, and what happens at each point where it is stopped.</summary>
internal sealed record Scenario(string Password, params Stop[] Stops)
{
    public override string ToString() =>
        $"{(Password == Known.Password ? "right" : "wrong")} password, {string.Join(", then ", Stops.AsEnumerable())}";
}
