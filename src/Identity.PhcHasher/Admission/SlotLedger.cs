using System.Diagnostics;
using Identity.PhcHasher.Diagnostics;
using Identity.PhcHasher.Settings;

namespace Identity.PhcHasher.Admission;

/// <summary>One call's claim on threads and memory.</summary>
internal sealed class Ticket(long memoryKiB, int lanes)
{
    public long MemoryKiB { get; } = memoryKiB;

    public int Lanes { get; } = lanes;

    public long Since { get; } = Stopwatch.GetTimestamp();

    /// <summary>Called once if the ticket is admitted after waiting, on the thread that made room.</summary>
    public Action? OnAdmitted { get; set; }

    /// <summary>The threads that it was granted.</summary>
    public int Threads { get; set; }

    public LinkedListNode<Ticket>? Place { get; set; }
}

/// <summary>
/// Who runs and who waits. Strictly first come, first served, so small hashes cannot starve a large one. A hash
/// larger than the whole budget runs alone.
/// </summary>
internal sealed class SlotLedger(Func<QueueLimits> limits, Telemetry telemetry)
{
    private readonly Lock _gate = new();
    private readonly LinkedList<Ticket> _waiting = [];
    private int _threads;
    private long _memoryKiB;
    private TimeSpan _usualTurn;

    /// <summary>True if it may run at once; false if it now waits.</summary>
    public bool Enter(Ticket ticket)
    {
        lock (_gate)
        {
            if (_waiting.Count == 0 && TryGrant(ticket, othersWait: false))
            {
                return true;
            }

            if (_waiting.Count < limits().MaxLength)
            {
                ticket.Place = _waiting.AddLast(ticket);
                telemetry.QueueChanged(+1);
                return false;
            }
        }

        throw Refuse("full");
    }

    /// <summary>False if it is too late, because the ticket has been admitted or has left.</summary>
    public bool TryLeave(Ticket ticket)
    {
        lock (_gate)
        {
            if (ticket.Place is null)
            {
                return false;
            }

            Remove(ticket);
        }

        AdmitWaiting();
        return true;
    }

    public void Release(Ticket ticket, TimeSpan held)
    {
        lock (_gate)
        {
            _threads -= ticket.Threads;
            _memoryKiB -= ticket.MemoryKiB;
            _usualTurn += (held - _usualTurn) / 8;
        }

        AdmitWaiting();
    }

    /// <summary>
    /// The error for a call that gets no turn. It suggests coming back when those now waiting are served.
    /// </summary>
    public PasswordHasherBusyException Refuse(string reason)
    {
        double seconds;
        lock (_gate)
        {
            seconds = _usualTurn.TotalSeconds * _waiting.Count / Math.Max(_threads, 1);
        }

        telemetry.Refused(reason);
        return new(TimeSpan.FromSeconds(Math.Clamp(Math.Ceiling(seconds), 1, 60)));
    }

    private void AdmitWaiting()
    {
        while (TakeNext() is { } ticket)
        {
            ticket.OnAdmitted!();
        }
    }

    private Ticket? TakeNext()
    {
        lock (_gate)
        {
            if (_waiting.First?.Value is not { } first || !TryGrant(first, othersWait: _waiting.Count > 1))
            {
                return null;
            }

            Remove(first);
            return first;
        }
    }

    private bool TryGrant(Ticket ticket, bool othersWait)
    {
        var (threads, memoryKiB, _, _) = limits();
        if (_threads >= threads || (_threads > 0 && _memoryKiB + ticket.MemoryKiB > memoryKiB))
        {
            return false;
        }

        ticket.Threads = othersWait ? 1 : Math.Clamp(ticket.Lanes, 1, threads - _threads);
        _threads += ticket.Threads;
        _memoryKiB += ticket.MemoryKiB;
        return true;
    }

    private void Remove(Ticket ticket)
    {
        _waiting.Remove(ticket.Place!);
        ticket.Place = null;
        telemetry.QueueChanged(-1);
    }
}
