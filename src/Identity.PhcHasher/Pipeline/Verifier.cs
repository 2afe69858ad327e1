using System.Diagnostics;
using Identity.PhcHasher.Admission;
using Identity.PhcHasher.Diagnostics;
using Identity.PhcHasher.External;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Keys;
using Identity.PhcHasher.Settings;
using Identity.PhcHasher.Timing;

namespace Identity.PhcHasher.Pipeline;

/// <summary>The path of a password check, in order. Each method takes over the password, and wipes it.</summary>
internal sealed class Verifier(AdmissionQueue queue, KeyProvider keys, TimeProvider time, Telemetry telemetry)
{
    private readonly ExternalSystems _external = new(time, telemetry);
    private readonly FailureTiming _timing = new(time, telemetry);
    private readonly Rehasher _rehasher = new(keys);

    public ValueTask<VerifyResult> VerifyAsync(string? value, Password password, Call call) =>
        RunAsync(value, password, call, isSignIn: false);

    /// <summary>
    /// As for a login: a failure takes as long as any other, and a due rehash is made in the same turn. Once begun it
    /// ignores cancellation, or a guesser could hang up whenever success is overdue and never be counted.
    /// </summary>
    public ValueTask<VerifyResult> VerifySignInAsync(string? value, Password password, Call call) =>
        RunAsync(value, password, call, isSignIn: true);

    /// <summary>For a login that fails, whoever decided so: it ends no sooner than a wrong password.</summary>
    /// <param name="start">The <see cref="Stopwatch"/> timestamp at which it began.</param>
    /// <param name="settings">The settings.</param>
    public Task WaitForFloorAsync(long start, HasherSettings settings) =>
        DeferredWait.WaitAsync(_timing.FloorAfter(start, settings));

    private async ValueTask<VerifyResult> RunAsync(string? value, Password password, Call call, bool isSignIn)
    {
        using var owned = password;
        if (password.Bytes is null)
        {
            if (isSignIn)
            {
                await call.Await(WaitForFloorAsync(Stopwatch.GetTimestamp(), call.Settings)).ConfigureAwait(false);
            }

            var limit = call.Settings.Limits.PasswordBytes;
            return telemetry.Verified(password.IsTooLong
                ? new(PasswordVerdict.OverLimit, null, $"the password is longer than Limits:PasswordBytes ({limit})")
                : new(PasswordVerdict.WrongPassword));
        }

        var stored = await StoredHashReader.ReadAsync(value, password.Length, keys, call).ConfigureAwait(false);
        var attempt = new Attempt(value, stored, password, call);
        var result = stored is { Problem: null, ExternalName: { } name } ? AskExternalAsync(attempt, name, isSignIn)
            : isSignIn ? SignInAsync(attempt, context => Checker.Run(attempt, context))
            : CheckAsync(attempt);
        return telemetry.Verified(await result.ConfigureAwait(false));
    }

    private async ValueTask<VerifyResult> CheckAsync(Attempt attempt)
    {
        if (attempt is { Stored.Problem: { } problem, EarlierHasher: null })
        {
            return problem;
        }

        var (result, rehash) = await queue.RunAsync(attempt.JobWith(default), context =>
        {
            var check = Checker.Run(attempt, context);
            return (check.Result, Rehasher.IsWanted(attempt, check));
        }).ConfigureAwait(false);
        return rehash ? await _rehasher.AdviseAsync(attempt, result).ConfigureAwait(false) : result;
    }

    private async ValueTask<VerifyResult> SignInAsync(
        Attempt attempt, Func<DeriveContext, Check> decide, TimeSpan spentBefore = default)
    {
        var (call, password) = (attempt.Call, attempt.Password);
        var job = attempt.JobWith(_timing.DecoyFor(call.Settings).CostFor(0) + call.Policy.Template.CostFor(0));
        var (start, result, rehash, text) =
            await queue.RunAsync(job, context => Turn(context with { Cancellation = default })).ConfigureAwait(false);
        var floor = _timing.FloorAfter(start, call.Settings, password.Spellings);
        if (result.IsMatch)
        {
            DeferredWait.WaitIfDenied(floor);
            return rehash ? await _rehasher.SealAsync(attempt, result, text).ConfigureAwait(false) : result;
        }

        password.Dispose();
        await call.Await(DeferredWait.WaitAsync(floor)).ConfigureAwait(false);
        return result;

        (long Start, VerifyResult Result, bool Rehash, string? Text) Turn(DeriveContext context)
        {
            var start = Stopwatch.GetTimestamp() - (long)(spentBefore.TotalSeconds * Stopwatch.Frequency);
            var check = decide(context);
            _timing.Learn(attempt, check, Stopwatch.GetElapsedTime(start));
            _timing.CheckDecoy(attempt, check, Stopwatch.GetElapsedTime(start), context);
            var rehash = Rehasher.IsWanted(attempt, check);
            return (start, check.Result, rehash, rehash ? Rehasher.TryDerive(attempt, context) : null);
        }
    }

    // The other system is asked outside the queue. Its answer then takes a turn like any other login.
    private async ValueTask<VerifyResult> AskExternalAsync(Attempt attempt, string name, bool isSignIn)
    {
        var call = attempt.Call;

        // LDAP takes an empty password for an anonymous bind, and native clients end a password at its first NUL.
        var (result, took) = attempt.Password.Length == 0 || attempt.Password.Bytes!.Span.Contains((byte)0)
            ? (new(PasswordVerdict.WrongPassword, ExternalRow.Format), null)
            : await _external.AskAsync(name, call.ExternalChecks, call.Settings.External, call.Cancellation)
                .ConfigureAwait(false);
        if (!isSignIn)
        {
            return result;
        }

        try
        {
            var check = new Check(result, Share: took is null ? 0 : 1) { IsRehashDue = result.IsMatch };
            var answered = attempt with { Call = call with { Cancellation = default } };
            return await SignInAsync(answered, _ => check, took ?? default).ConfigureAwait(false);
        }
        catch (PasswordHasherBusyException) when (took is not null)
        {
            // A password that was sent must be counted, and a match can be rehashed another time.
            return result;
        }
    }
}
