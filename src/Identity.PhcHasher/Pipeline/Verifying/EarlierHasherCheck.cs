using System.Diagnostics;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Pipeline;

/// <summary>
/// Asks the earlier hasher after our own readings, and says what its answer means. It is other people's code and may
/// wait for a directory, so it runs outside the queue.
/// </summary>
internal sealed class EarlierHasherCheck(Telemetry telemetry)
{
    private static readonly EarlierAnswer NoThread = new(null, Fault: "has too many calls under way");

    private int _threads;

    /// <summary>Under <c>ReadOnly</c> it writes, so after a match it is asked whether a rehash is due.</summary>
    public static bool IsNeeded(Attempt attempt, Finding ours) => attempt.EarlierHasher is not null
        && (!ours.Result.IsMatch || attempt.Call is { Settings.ReadOnly: true, MayRehash: true });

    /// <summary>On the caller's thread if that blocks anyway, and otherwise on a new one.</summary>
    public async ValueTask<Finding> RunAsync(Attempt attempt, Finding ours)
    {
        if (attempt.Call.Synchronous)
        {
            return Run(attempt, ours);
        }

        // As many as the queue would hold. No call waits for another, or one that hangs would stop a local login.
        var queue = attempt.Call.Settings.Queue;
        try
        {
            return Interlocked.Increment(ref _threads) > (long)queue.Threads + queue.MaxLength
                ? WithoutAnswer(attempt, ours, NoThread)
                : await Task.Factory
                    .StartNew(() => Run(attempt, ours), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                    .ConfigureAwait(false);
        }
        catch (TaskSchedulerException)
        {
            return WithoutAnswer(attempt, ours, NoThread);
        }
        finally
        {
            Interlocked.Decrement(ref _threads);
        }
    }

    // Most hashers throw on a string that is not theirs, which is no news if we have tested the guess.
    private static Finding WithoutAnswer(Attempt attempt, Finding ours, EarlierAnswer answer)
    {
        if (ours.Share > 0)
        {
            return ours;
        }

        // Such a row may be in a format that a decorator or a manager reads, whose test must be counted.
        var isUntested = attempt.EarlierHasher is { IsApplicationsOwn: true, IsLastToTest: true };
        var cause = $"{ours.Result.Cause}; the earlier hasher {answer.Fault}";
        return ours with
        {
            Result = new(ours.Result.Verdict, ours.Result.Format, cause)
            {
                IsOperatorFault = isUntested || ours.Result.IsOperatorFault,
            },
        };
    }

    private static VerifyResult Accepted(Attempt attempt, string? format, EarlierAnswer answer)
    {
        var isRequested = answer.Result == PasswordVerificationResult.SuccessRehashNeeded;
        var isItsOwnToMake = isRequested && attempt.Call.Settings.ReadOnly;
        return new(isItsOwnToMake ? PasswordVerdict.ValidNeedsRehash : PasswordVerdict.Valid, format)
        {
            IsRehashRequested = isRequested,
        };
    }

    // It has tested the guess, which is thus counted whatever stopped our own check.
    private static VerifyResult Refused(VerifyResult ours) => ours.Verdict == PasswordVerdict.Unrecognized
        ? new(PasswordVerdict.WrongPassword, EarlierHasher.Format)
        : new(ours.Verdict, ours.Format, ours.Cause);

    private static bool MayBeOurs(Attempt attempt) =>
        attempt.Stored.Problem is null && attempt.Call.Settings.MayHaveWritten(attempt.Stored.Format);

    private static Finding AfterOurMismatch(Attempt attempt, EarlierHasher earlier, Finding ours, EarlierAnswer answer)
    {
        var tested = ours with { Share = Math.Max(ours.Share, 1) };
        var matches = answer.IsMatch && (!MayBeOurs(attempt) || earlier.DependsOnTheHash(attempt.Call.Policy.Decoy()));
        if (!matches)
        {
            return tested with { Result = Refused(ours.Result) };
        }

        var result = Accepted(attempt, EarlierHasher.Format, answer);
        return tested with
        {
            Result = result,
            NeedsNewHash =
                attempt.MayReplaceHash && (result.IsRehashRequested || earlier.ProvesPassword(attempt.Value!)),
        };
    }

    private Finding Run(Attempt attempt, Finding ours)
    {
        var earlier = attempt.EarlierHasher!;
        var start = Stopwatch.GetTimestamp();
        var answer = earlier.Ask(attempt.Value!);
        var both = ours with { Spent = ours.Spent + Stopwatch.GetElapsedTime(start), AskedEarlierHasher = true };
        if (answer.Fault is not null)
        {
            return WithoutAnswer(attempt, both, answer);
        }

        if (!ours.Result.IsMatch)
        {
            return AfterOurMismatch(attempt, earlier, both, answer);
        }

        if (answer.IsRefusal && earlier.IsApplicationsOwn && !MayBeOurs(attempt))
        {
            telemetry.OverruledEarlierHasher(attempt.Call.UserId, ours.Result.Format);
        }

        return both with { Result = Accepted(attempt, ours.Result.Format, answer) };
    }
}
