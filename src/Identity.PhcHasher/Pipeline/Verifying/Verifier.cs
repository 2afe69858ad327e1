using Identity.PhcHasher.Configuration;
using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Pipeline;

/// <summary>The path of a password check, in order. Only our own hashing holds a place in the queue.</summary>
internal sealed class Verifier(
    AdmissionQueue queue, KeyProvider keys, Func<HasherSettings> settings, TimeProvider time, Telemetry telemetry)
{
    private readonly ExternalSystems _external = new(queue, settings, time, telemetry);
    private readonly EarlierHasherCheck _earlier = new(telemetry);
    private readonly Rehasher _rehasher = new(keys);

    public FailureTiming Timing { get; } = new(time, telemetry);

    /// <summary>Takes over the password, and wipes it.</summary>
    public async ValueTask<VerifyResult> VerifyAsync(string? value, Password password, Call call)
    {
        using var owned = password;
        using var span = Telemetry.StartSpan("phc.verify");
        var result = password.Bytes is null
            ? RefusePassword(password, call)
            : await ReadAndCheckAsync(value, password, call with { Span = span }).ConfigureAwait(false);
        return telemetry.Verified(result, call.UserId, span);
    }

    private static VerifyResult RefusePassword(Password password, Call call)
    {
        var limit = call.Settings.Limits.PasswordBytes;
        return password.IsTooLong
            ? new(PasswordVerdict.OverLimit, null, $"the password is longer than Limits:PasswordBytes ({limit})")
            : new(PasswordVerdict.WrongPassword);
    }

    private async ValueTask<VerifyResult> ReadAndCheckAsync(string? value, Password password, Call call)
    {
        call.Login?.Spellings = password.Spellings;
        var stored = await StoredHashReader.ReadAsync(value, password.Length, keys, call).ConfigureAwait(false);
        if (stored is not { Problem: null, ExternalName: { } name })
        {
            return await CheckHereAsync(new(value, stored, password, call)).ConfigureAwait(false);
        }

        if (_external.Refuse(name, call.ExternalChecks, password.Bytes!.Span) is { } refusal)
        {
            return await CheckHereAsync(new(value, stored with { Problem = refusal }, password, call))
                .ConfigureAwait(false);
        }

        var attempt = new Attempt(value, stored, password, call);
        var finding = await _external.CheckAsync(attempt, name).ConfigureAwait(false);
        return await ConcludeAsync(attempt, finding).ConfigureAwait(false);
    }

    private async ValueTask<VerifyResult> CheckHereAsync(Attempt attempt)
    {
        var turn = await TakeTurnAsync(attempt).ConfigureAwait(false);
        if (EarlierHasherCheck.IsNeeded(attempt, turn.Finding))
        {
            var soFar = turn.Finding with { Spent = turn.Finding.Spent + turn.OnDecoy };
            var finding = await _earlier.RunAsync(attempt, soFar).ConfigureAwait(false);
            return await ConcludeAsync(attempt, finding).ConfigureAwait(false);
        }

        attempt.Call.Login?.Checked += turn.OnDecoy;
        return await ConcludeAsync(attempt, turn.Finding, turn.NewText).ConfigureAwait(false);
    }

    private async ValueTask<Turn> TakeTurnAsync(Attempt attempt)
    {
        var call = attempt.Call;
        if (call.Login is not null)
        {
            // Once begun it cannot be canceled, or a guesser could hang up when success is overdue, and go uncounted.
            var job = attempt.JobWith(Timing.DecoyFor(call.Settings).CostFor(0) + call.Policy.Template.CostFor(0));
            return await queue.RunAsync(job, context => LoginsTurn(attempt, context with { Cancellation = default }))
                .ConfigureAwait(false);
        }

        return attempt.Stored.Problem is { } problem
            ? new(new(problem))
            : await queue.RunAsync(attempt.JobWith(default), context => new Turn(ReadingsCheck.Run(attempt, context)))
                .ConfigureAwait(false);
    }

    private Turn LoginsTurn(Attempt attempt, DeriveContext context)
    {
        var finding = ReadingsCheck.Run(attempt, context);
        var onDecoy = Timing.CheckDecoy(attempt, finding, context);
        return new(finding, onDecoy, finding.NeedsNewHash ? Rehasher.TryDerive(attempt, context) : null);
    }

    private async ValueTask<VerifyResult> ConcludeAsync(Attempt attempt, Finding finding, string? newText = null)
    {
        Timing.Learn(attempt, finding);
        if (!finding.NeedsNewHash)
        {
            return finding.Result;
        }

        if (attempt.Call.Login is null)
        {
            return await _rehasher.AdviseAsync(attempt, finding.Result).ConfigureAwait(false);
        }

        try
        {
            newText ??= await DeriveInAnotherTurnAsync(attempt, finding.Result).ConfigureAwait(false);
            return await _rehasher.SealAsync(attempt, finding.Result, newText).ConfigureAwait(false);
        }
        catch (PasswordHasherBusyException)
        {
            // The match stands, and a later login rehashes.
            return finding.Result;
        }
    }

    // An earlier hasher that asked for the rehash may have changed the user to suit it, so that one is never refused.
    private ValueTask<string?> DeriveInAnotherTurnAsync(Attempt attempt, VerifyResult match)
    {
        var call = attempt.Call with { Cancellation = default, IsPatient = match.IsRehashRequested };
        var job = call.JobFor("hash", call.Policy.Template.CostFor(0));
        return queue.RunAsync(job, context => Rehasher.TryDerive(attempt, context));
    }

    /// <summary>What one turn in the queue gave.</summary>
    /// <param name="Finding">What our readings found.</param>
    /// <param name="OnDecoy">The time that a login's decoy took.</param>
    /// <param name="NewText">A login's new hash, not yet sealed.</param>
    private readonly record struct Turn(Finding Finding, TimeSpan OnDecoy = default, string? NewText = null);
}
