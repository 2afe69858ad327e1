using System.Collections.Concurrent;
using System.Diagnostics;
using Identity.PhcHasher.Diagnostics;
using Identity.PhcHasher.Settings;

namespace Identity.PhcHasher.External;

/// <summary>The only place where a password leaves the process. It bounds such calls in time and number.</summary>
internal sealed class ExternalSystems(TimeProvider time, Telemetry telemetry)
{
    // Only registered names get here. Each has its own places, so that one outage does not stop another system.
    private readonly ConcurrentDictionary<(string Name, int Count), SemaphoreSlim> _places = new();

    /// <summary>The result, and how long the other system took if it answered.</summary>
    /// <param name="name">The name in the row.</param>
    /// <param name="checks">Null if the caller cannot ask another system.</param>
    /// <param name="limits">The limits.</param>
    /// <param name="aborted">Stops only the wait for a place. A password that was sent must be counted.</param>
    public async Task<(VerifyResult Result, TimeSpan? Took)> AskAsync(
        string name, IExternalChecks? checks, ExternalLimits limits, CancellationToken aborted)
    {
        if (checks?.IsRegistered(name) != true)
        {
            return NotAnswered(null, "unregistered", checks is null
                ? "only a login through PhcUserManager or VerifyAndUpgradePasswordAsync can ask an external system"
                : $"no check is registered as '{name}': call AddExternalCheck");
        }

        var places = _places.GetOrAdd((name, limits.Concurrency), key => new(key.Count));
        using var timeout = new CancellationTokenSource(limits.Timeout, time);
        using var waitEnds = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, aborted);
        try
        {
            await places.WaitAsync(waitEnds.Token).ConfigureAwait(false);
            return await AskInPlaceAsync(name, checks, places, timeout.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (timeout.IsCancellationRequested)
        {
            return NotAnswered(name, "timeout", $"the check '{name}' did not answer within External:Timeout");
        }
    }

    private async Task<(VerifyResult, TimeSpan?)> AskInPlaceAsync(
        string name, IExternalChecks checks, SemaphoreSlim places, CancellationToken timeout)
    {
        var running = Task.CompletedTask;
        try
        {
            if (await checks.IsLockedOutAsync().ConfigureAwait(false))
            {
                return (new(PasswordVerdict.WrongPassword, ExternalRow.Format), null);
            }

            // On the pool, so that the time limit also holds for a check that blocks.
            var start = Stopwatch.GetTimestamp();
            var check = Task.Run(() => TryCheckAsync(name, checks, timeout), timeout);
            running = check;
            var (matches, thrown) = await check.WaitAsync(timeout).ConfigureAwait(false);
            if (thrown is not null)
            {
                timeout.ThrowIfCancellationRequested();
                return NotAnswered(name, "error", $"the check '{name}' threw {thrown}");
            }

            telemetry.AskedExternal(name, matches ? "match" : "wrong");
            var verdict = matches ? PasswordVerdict.Valid : PasswordVerdict.WrongPassword;
            return (new(verdict, ExternalRow.Format), Stopwatch.GetElapsedTime(start));
        }
        finally
        {
            // A check that ignores its token keeps its place until it ends.
            _ = running.ContinueWith(
                _ => places.Release(), default, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        }
    }

    private static async Task<(bool Matches, string? Thrown)> TryCheckAsync(
        string name, IExternalChecks checks, CancellationToken timeout)
    {
        try
        {
            return (await checks.CheckAsync(name, timeout).ConfigureAwait(false), null);
        }
        catch (Exception error)
        {
            return (false, error.GetType().Name);
        }
    }

    private (VerifyResult, TimeSpan?) NotAnswered(string? name, string outcome, string cause)
    {
        telemetry.AskedExternal(name, outcome);
        return (new(PasswordVerdict.Unsupported, ExternalRow.Format, cause) { IsOperatorFault = true }, null);
    }
}
