using System.Diagnostics;
using Identity.PhcHasher.Diagnostics;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Pipeline;
using Identity.PhcHasher.Recipes;
using Identity.PhcHasher.Settings;

namespace Identity.PhcHasher.Admission;

/// <summary>
/// Runs each piece of work when <see cref="SlotLedger"/> admits it. Synchronous work runs on its caller's thread and
/// asynchronous work on a thread of its own, so no place is ever held by something that waits for the thread pool.
/// </summary>
internal sealed class AdmissionQueue(Func<QueueLimits> limits, TimeProvider time, Telemetry telemetry)
{
    private readonly SlotLedger _ledger = new(limits, telemetry);

    /// <exception cref="PasswordHasherBusyException">The queue is full, or the wait too long.</exception>
    public ValueTask<T> RunAsync<T>(string operation, Cost cost, Call call, Func<DeriveContext, T> work)
    {
        call.Cancellation.ThrowIfCancellationRequested();
        var ticket = new Ticket((long)Math.Ceiling(cost.MemoryKiB), (int)cost.Lanes);
        return call.Synchronous
            ? new(RunHere(operation, ticket, call, work))
            : RunApartAsync(operation, ticket, call, work);
    }

    private T RunHere<T>(string operation, Ticket ticket, Call call, Func<DeriveContext, T> work)
    {
        using var admitted = new ManualResetEventSlim();
        ticket.OnAdmitted = admitted.Set;
        if (!_ledger.Enter(ticket))
        {
            // Konscious, which holds the places ahead, needs the pool thread that this call is about to block.
            using var loan = call.Policy.PrefersKonscious ? new ThreadPoolLoan() : null;
            using var onCancel = call.Cancellation.UnsafeRegister(_ => admitted.Set(), null);
            admitted.Wait(call.Settings.Queue.MaxWait, CancellationToken.None);
            if (_ledger.TryLeave(ticket))
            {
                call.Cancellation.ThrowIfCancellationRequested();
                throw _ledger.Refuse("timeout");
            }
        }

        return Execute(operation, ticket, call, work);
    }

    private async ValueTask<T> RunApartAsync<T>(string operation, Ticket ticket, Call call, Func<DeriveContext, T> work)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        ticket.OnAdmitted = StartThread;
        if (_ledger.Enter(ticket))
        {
            StartThread();
            return await done.Task.ConfigureAwait(false);
        }

        using var onCancel = call.Cancellation.UnsafeRegister(
            _ => GiveUp(() => new OperationCanceledException(call.Cancellation)), null);
        using var onTimeout = time.CreateTimer(
            _ => GiveUp(() => _ledger.Refuse("timeout")), null, call.Settings.Queue.MaxWait, Timeout.InfiniteTimeSpan);
        return await done.Task.ConfigureAwait(false);

        void GiveUp(Func<Exception> reason)
        {
            if (_ledger.TryLeave(ticket))
            {
                done.SetException(reason());
            }
        }

        void StartThread()
        {
            try
            {
                new Thread(Work) { IsBackground = true, Name = "PhcHasher" }.UnsafeStart();
            }
            catch (Exception error) when (error is OutOfMemoryException or ThreadStartException)
            {
                _ledger.Release(ticket, TimeSpan.Zero);
                done.SetException(_ledger.Refuse("threads"));
            }
        }

        void Work()
        {
            try
            {
                done.SetResult(Execute(operation, ticket, call, work));
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        }
    }

    private T Execute<T>(string operation, Ticket ticket, Call call, Func<DeriveContext, T> work)
    {
        var start = Stopwatch.GetTimestamp();
        try
        {
            telemetry.Waited(Stopwatch.GetElapsedTime(ticket.Since, start));
            call.Cancellation.ThrowIfCancellationRequested();
            return work(new(call.Options?.Progress, ticket.Threads - 1, call.Cancellation)
            {
                PreferKonscious = call.Policy.PrefersKonscious,
            });
        }
        finally
        {
            var held = Stopwatch.GetElapsedTime(start);
            _ledger.Release(ticket, held);
            telemetry.Worked(operation, held);
        }
    }
}
