using System.Diagnostics;
using Identity.PhcHasher.Configuration;
using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Pipeline;

/// <summary>
/// Runs each piece of work when <see cref="SlotLedger"/> admits it. Synchronous work runs on its caller's thread and
/// asynchronous work on a thread of its own, so no thread's place is ever held by something that waits for the pool.
/// Each method throws <see cref="PasswordHasherBusyException"/> if the queue is full, or the wait too long.
/// </summary>
internal sealed class AdmissionQueue(
    Func<QueueLimits> limits, Func<string?> currentClient, TimeProvider time, Telemetry telemetry)
{
    private readonly SlotLedger _ledger = new(limits, telemetry);

    /// <summary>Another queue for the same clients, which shares no place with this one.</summary>
    public AdmissionQueue Apart(Func<QueueLimits> otherLimits) => new(otherLimits, currentClient, time, telemetry);

    public ValueTask<T> RunAsync<T>(Job job, Func<DeriveContext, T> work)
    {
        // An application's format that calls the service would otherwise wait for itself.
        if (_ledger.IsCalledByWorker())
        {
            return new(work(job.Context));
        }

        var ticket = TicketFor(job);
        return job.Synchronous
            ? new(RunHere(job, ticket, work))
            : WaitAsync<T>(job, ticket, done => RunApart(job, ticket, work, done));
    }

    /// <summary>A place for work that another system does, which needs no thread. Gives the way to leave it.</summary>
    public ValueTask<Action> EnterAsync(Job job)
    {
        var ticket = TicketFor(job);
        return WaitAsync<Action>(job, ticket, done =>
        {
            ReportWait(job, ticket);
            done.SetResult(() => _ledger.Release(ticket));
        });
    }

    private Ticket TicketFor(Job job)
    {
        job.Context.Cancellation.ThrowIfCancellationRequested();
        return new((long)Math.Ceiling(job.Cost.MemoryKiB), Math.Max((int)job.Cost.Lanes, 1))
        {
            Client = job.IsPatient ? Ticket.Patient : currentClient() ?? "",
            Group = job.Group,
        };
    }

    private TimeSpan MaxWaitOf(Job job) => job.IsPatient ? Timeout.InfiniteTimeSpan : limits().MaxWait;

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
                decided.Wait(MaxWaitOf(job), job.Context.Cancellation);
            }
            catch
            {
                // Cancelled or interrupted.
                if (!_ledger.TryLeave(ticket) && ticket.IsAdmitted)
                {
                    _ledger.Release(ticket);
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

    private async ValueTask<T> WaitAsync<T>(Job job, Ticket ticket, Action<TaskCompletionSource<T>> onAdmitted)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        ticket.OnDecided = Decide;
        if (_ledger.Enter(ticket))
        {
            onAdmitted(done);
            return await done.Task.ConfigureAwait(false);
        }

        var cancellation = job.Context.Cancellation;
        using var onCancel = cancellation.UnsafeRegister(
            _ => GiveUp(() => new OperationCanceledException(cancellation)), null);
        using var onTimeout = time.CreateTimer(
            _ => GiveUp(() => _ledger.Refuse("timeout")), null, MaxWaitOf(job), Timeout.InfiniteTimeSpan);
        return await done.Task.ConfigureAwait(false);

        void GiveUp(Func<Exception> reason)
        {
            if (_ledger.TryLeave(ticket))
            {
                done.SetException(reason());
            }
        }

        void Decide()
        {
            if (ticket.IsAdmitted)
            {
                onAdmitted(done);
            }
            else
            {
                done.SetException(_ledger.Refuse("full"));
            }
        }
    }

    private void RunApart<T>(Job job, Ticket ticket, Func<DeriveContext, T> work, TaskCompletionSource<T> done)
    {
        try
        {
            new Thread(Work) { IsBackground = true, Name = "PhcHasher" }.UnsafeStart();
        }
        catch (Exception error) when (error is OutOfMemoryException or ThreadStartException)
        {
            _ledger.Release(ticket);
            done.SetException(_ledger.Refuse("threads"));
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
            ticket.Worker = Thread.CurrentThread;
            ReportWait(job, ticket);
            job.Context.Cancellation.ThrowIfCancellationRequested();
            return work(job.Context with { SpareThreads = ticket.Threads - 1 });
        }
        finally
        {
            var worked = Stopwatch.GetElapsedTime(start);
            _ledger.Release(ticket, worked);
            telemetry.Worked(job.Operation, worked);
        }
    }

    private void ReportWait(Job job, Ticket ticket)
    {
        var waited = Stopwatch.GetElapsedTime(ticket.Since);
        telemetry.Waited(waited);
        job.OnAdmitted?.Invoke(waited);
    }
}
