namespace Identity.PhcHasher.Web.Tests.Interleaving;

/// <summary>A broken rule. The cause is the same text wherever that rule breaks.</summary>
internal sealed record Fault(string Cause, string Detail);

/// <summary>The oracle: what the row must hold, and whose session is valid. It is told each step, in order.</summary>
internal sealed class Model(Setup setup, Columns imported, Func<string, HashInfo> inspect)
{
    private readonly List<ModelLogin> _logins = [];

    public Columns Row { get; private set; } = imported;

    public string Password { get; set; } = Known.Password;

    public List<Fault> Faults { get; } = [];

    public ModelLogin Load(string password)
    {
        _logins.Add(new(setup, Row, isRight: password == Password));
        return _logins[^1];
    }

    /// <summary>Another request has saved this row, and was told that it succeeded.</summary>
    public void Acknowledge(Columns saved) => Row = saved;

    public void RevokeSessions() => _logins.ForEach(login => login.IsRevoked = true);

    /// <summary>Judges what a login wrote on its way to a stop, or to its end.</summary>
    public void JudgeWrites(ModelLogin login, Columns found)
    {
        var isRehashed = found.Hash != Row.Hash;
        var rotates = isRehashed && (setup.RotatesStamp || login.RehashesAsStock);
        if (isRehashed)
        {
            JudgeRehash(login, inspect(found.Hash));
        }

        var mayGiveFirstStamp = Row.Stamp is null && login.PassesCheck;
        var isNewStamp = found.Stamp != Row.Stamp;
        Require(mayGiveFirstStamp || rotates || !isNewStamp, "a login replaced the security stamp", found);
        Require(isNewStamp || !rotates, "a rehash did not rotate the security stamp", found);
        if (rotates)
        {
            Rotate(by: login);
        }

        Row = Row with { Hash = found.Hash, Stamp = found.Stamp };
        Require(found with { Failures = Row.Failures } == Row, "a login undid an acknowledged change", found);
    }

    public void JudgeEnd(ModelLogin login, Outcome outcome, Columns found)
    {
        login.Outcome = outcome;
        JudgeWrites(login, found);

        // It may leave the rehash to a login that is still waiting.
        var isAlone = _logins.TrueForAll(other => other.Outcome is not null);
        Require(
            !(login.MustRehash && isAlone) || inspect(found.Hash).Format == StoppableFormat.Current,
            "an undisturbed login did not rehash",
            found);
        Require(
            login.AllowedFailures(Row.Failures).Contains(found.Failures),
            "the failure count is wrong",
            $"{NameOf(login)} found {Row.Failures} and left {found.Failures}");
        Row = found;
    }

    /// <summary>As <c>SecurityStampValidator</c>: a session is valid if its principal has the row's stamp.</summary>
    public void JudgeSessions()
    {
        foreach (var login in _logins)
        {
            var (result, stamp) = login.Outcome!;
            var isValid = stamp is not null && stamp == Row.Stamp;
            var name = NameOf(login);
            Require(!(login.IsRevoked && isValid), "a session that was ended is valid", name);
            Require(!login.MustBeValid || isValid, "a right password got no valid session", name);
            Require(!login.MustBeDenied || stamp is null, "a login that must be denied got a session", name);
            Require(
                login.NeedsSecondFactor == (result?.RequiresTwoFactor == true),
                "the second factor was not asked for exactly when it was on",
                name);
        }
    }

    public void Require(bool holds, string cause, object detail)
    {
        if (!holds)
        {
            Faults.Add(new(cause, $"{detail}"));
        }
    }

    private void JudgeRehash(ModelLogin login, HashInfo written)
    {
        var detail = $"{NameOf(login)} wrote {written.Format}";
        Require(login.MayRehash, "a login that may not rehash wrote a hash", detail);
        Require(!setup.HasPepper || written.PepperKeyId is not null, "a rehash lost the pepper", detail);
        Require(
            login.MayWriteEarlierFormat || written.Format == StoppableFormat.Current,
            "a rehash is not of the policy that its login began with",
            detail);
    }

    // The new stamp ends the sessions that are complete. The library hands its own to a login that is waiting.
    private void Rotate(ModelLogin by)
    {
        foreach (var other in _logins.Where(other => other != by))
        {
            other.IsRevoked |= other.Outcome is not null;
            other.MissedStockRehash |= by.RehashesAsStock;
        }
    }

    private string NameOf(ModelLogin login)
    {
        var index = _logins.IndexOf(login);
        return $"{(index == 0 ? "the waiting login" : $"other login {index}")} ({login.Outcome})";
    }
}
