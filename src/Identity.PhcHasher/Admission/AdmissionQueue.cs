using System.Diagnostics;
using Identity.PhcHasher.Diagnostics;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Settings;

namespace Identity.PhcHasher.Admission;

/// <summary>
/// Runs each piece of work when <see cref="SlotLedger"/> admits it. Synchronous work runs on its caller's thread and
/// asynchronous work on a thread of its own, so no place is ever held by something that waits for the thread pool.
/// </summary>
internal sealed class AdmissionQueue(
    Func<QueueLimits> limits, Func<string?> currentClient, TimeProvider time, Telemetry telemetry)
{
    private readonly SlotLedger _ledger = new(limits, telemetry);

    /// <exception cref="PasswordHasherBusyException">The queue is full, or the wait too long.</exception>
    public ValueTask<T> RunAsync<T>(Job job, Func<DeriveContext, T> work)
    {
        job.Context.Cancellation.ThrowIfCancellationRequested();
        var ticket = new Ticket((long)Math.Ceiling(job.Cost.MemoryKiB), (int)job.Cost.Lanes)
        {
            Client = currentClient() ?? "",
            IsHeavy = job.IsHeavy,
        };
        return job.Synchronous ? new(RunHere(job, ticket, work)) : RunApartAsync(job, ticket, work);
    }

    private T RunHere<T>(Job job, Ticket ticket, Func<DeriveContext, T> work)
    {
        using var decided = new ManualResetEventSlim();
        ticket.OnDecided = decided.Set;
        if (!_ledger.Enter(ticket))
        {
            try
            {
                // Konscious, which holds the places ahead, needs the pool thread that this call is about to block.
                using var loan = job.Context.PreferKonscious ? new ThreadPoolLoan() : null;
                decided.Wait(limits().MaxWait, job.Context.Cancellation);
            }
            catch
            {
                // Cancelled or interrupted.
                if (!_ledger.TryLeave(ticket) && ticket.IsAdmitted)
                {
                    _ledger.Release(ticket, TimeSpan.Zero);
                }

                throw;
            }

            var timedOut = _ledger.TryLeave(ticket);
            if (!ticket.IsAdmitted)
            {
                throw _ledger.Refuse(timedOut ? "timeout" : "full");
            }
        }

        return Execute(job, ticket, work);
    }

    private async ValueTask<T> RunApartAsync<T>(Job job, Ticket ticket, Func<DeriveContext, T> work)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        ticket.OnDecided = Start;
        if (_ledger.Enter(ticket))
        {
            Start();
            return await done.Task.ConfigureAwait(false);
        }

        var cancellation = job.Context.Cancellation;
        using var onCancel = cancellation.UnsafeRegister(
            _ => GiveUp(() => new OperationCanceledException(cancellation)), null);
        using var onTimeout = time.CreateTimer(
            _ => GiveUp(() => _ledger.Refuse("timeout")), null, limits().MaxWait, Timeout.InfiniteTimeSpan);
        return await done.Task.ConfigureAwait(false);

        void GiveUp(Func<Exception> reason)
        {
            if (_ledger.TryLeave(ticket))
            {
                done.SetException(reason());
            }
        }

        void Start()
        {
            if (!ticket.IsAdmitted)
            {
                done.SetException(_ledger.Refuse("full"));
                return;
            }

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
                done.SetResult(Execute(job, ticket, work));
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        }
    }

    private T Execute<T>(Job job, Ticket ticket, Func<DeriveContext, T> work)
    {
        var start = Stopwatch.GetTimestamp();
        try
        {
            telemetry.Waited(Stopwatch.GetElapsedTime(ticket.Since, start));
            job.Context.Cancellation.ThrowIfCancellationRequested();
            return work(job.Context with { SpareThreads = ticket.Threads - 1 });
        }
        finally
        {
            var held = Stopwatch.GetElapsedTime(start);
            _ledger.Release(ticket, held);
            telemetry.Worked(job.Operation, held);
        }
    }
}
