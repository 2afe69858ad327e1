using System.Collections.Concurrent;
using System.Diagnostics;
using Identity.PhcHasher.Configuration;

namespace Identity.PhcHasher.Pipeline;

/// <summary>
/// The only place where a password leaves the process. Each system has a queue of its own, so that one which hangs
/// keeps only its own users waiting.
/// </summary>
internal sealed class ExternalSystems(
    AdmissionQueue hashingQueue, Func<HasherSettings> settings, TimeProvider time, Telemetry telemetry)
{
    private readonly ConcurrentDictionary<string, AdmissionQueue> _queues = new();

    private static VerifyResult WrongPassword => new(PasswordVerdict.WrongPassword, ExternalRow.Format);

    /// <summary>The result for a password that cannot be sent; null if it can.</summary>
    /// <param name="name">The name in the row.</param>
    /// <param name="checks">Null if the caller cannot ask another system.</param>
    /// <param name="password">The password.</param>
    public VerifyResult? Refuse(string name, IExternalChecks? checks, ReadOnlySpan<byte> password)
    {
        // LDAP takes an empty password for an anonymous bind, and native clients end a password at its first NUL.
        if (password.IsEmpty || password.Contains((byte)0))
        {
            return WrongPassword;
        }

        if (checks is null)
        {
            const string Cause =
                "only a login through PhcUserManager or VerifyAndUpgradePasswordAsync can ask an external system";
            return NotAnswered(null, "unregistered", Cause);
        }

        return checks.IsRegistered(name)
            ? null
            : NotAnswered(null, "unregistered", $"no check is registered as '{name}': call AddExternalCheck");
    }

    /// <summary>For a password that <see cref="Refuse"/> has let through.</summary>
    public async ValueTask<Finding> CheckAsync(Attempt attempt, string name)
    {
        var call = attempt.Call;
        var leave = call.Login is { HasExternalTurn: true } ? null : await EnterAsync(call, name).ConfigureAwait(false);
        var answer = new Answer(WrongPassword, Task.CompletedTask);
        try
        {
            if (await call.ExternalChecks!.IsLockedOutAsync().ConfigureAwait(false))
            {
                return new(answer.Result);
            }

            var start = Stopwatch.GetTimestamp();
            answer = await AskAsync(name, call.ExternalChecks, call.Settings.External.Timeout).ConfigureAwait(false);
            return answer.Result.IsOperatorFault ? new(answer.Result) : new(answer.Result, Share: 1)
            {
                Spent = Stopwatch.GetElapsedTime(start),
                NeedsNewHash = answer.Result.IsMatch && attempt.MayReplaceHash,
            };
        }
        finally
        {
            // The next guess must see this one counted, or it would be sent past the lockout.
            var failed = answer.Result.IsMatch ? null : call.Login;
            failed?.HasExternalTurn = true;
            _ = LeaveAfterAsync(answer.Running, failed?.Counted, leave);
        }
    }

    private static async Task LeaveAfterAsync(Task check, Task? counted, Action? leave)
    {
        await Task.WhenAll(check, counted ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        leave?.Invoke();
    }

    private async ValueTask<Action> EnterAsync(Call call, string name)
    {
        // It passes through the hashing queue first, or a busy site's answers would show which users are external.
        var job = call.JobFor("external", default);
        var leaveHashingQueue = await hashingQueue.EnterAsync(job).ConfigureAwait(false);
        leaveHashingQueue();
        return await _queues.GetOrAdd(name, _ => hashingQueue.Apart(Limits)).EnterAsync(job).ConfigureAwait(false);
    }

    private QueueLimits Limits()
    {
        var now = settings();
        return now.Queue with { Threads = now.External.Concurrency, Room = null };
    }

    // The caller cannot cancel: a password that was sent must be counted.
    private async Task<Answer> AskAsync(string name, IExternalChecks checks, TimeSpan limit)
    {
        using var timeout = new CancellationTokenSource(limit, time);

        // On the pool, so that the time limit also holds for a check that blocks.
        var token = timeout.Token;
        var running = Task.Run(() => checks.CheckAsync(name, token), token);
        try
        {
            var matches = await running.WaitAsync(token).ConfigureAwait(false);
            telemetry.AskedExternal(name, matches ? "match" : "wrong");
            return new(matches ? new(PasswordVerdict.Valid, ExternalRow.Format) : WrongPassword, running);
        }
        catch (Exception error)
        {
            var result = token.IsCancellationRequested
                ? NotAnswered(name, "timeout", $"the check '{name}' did not answer within External:Timeout")
                : NotAnswered(name, "error", $"the check '{name}' threw {error.GetType().Name}");
            return new(result, running);
        }
    }

    private VerifyResult NotAnswered(string? name, string outcome, string cause)
    {
        telemetry.AskedExternal(name, outcome);
        return new(PasswordVerdict.Unsupported, ExternalRow.Format, cause) { IsOperatorFault = true };
    }

    /// <param name="Result">What the other system said.</param>
    /// <param name="Running">Ends when the check does, which is after its time-out if it ignores its token.</param>
    private readonly record struct Answer(VerifyResult Result, Task Running);
}
