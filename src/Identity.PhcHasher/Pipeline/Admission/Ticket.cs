using System.Diagnostics;

namespace Identity.PhcHasher.Pipeline;

/// <summary>Tickets of which only so many run at once.</summary>
internal sealed record Group(string Name, int Limit);

/// <summary>One call's claim on threads and memory.</summary>
/// <param name="memoryKiB">The memory that it holds.</param>
/// <param name="lanes">The threads that it can use.</param>
internal sealed class Ticket(long memoryKiB, int lanes)
{
    /// <summary>The client of calls that wait without limit, and do not count toward the queue's length.</summary>
    public const string Patient = "patient";

    public long MemoryKiB { get; } = memoryKiB;

    public int Lanes { get; } = lanes;

    public long Since { get; } = Stopwatch.GetTimestamp();

    /// <summary>Who is asking. Other calls outside a request count as one client.</summary>
    public string Client { get; init; } = "";

    public Group? Group { get; init; }

    /// <summary>Called once when a waiting ticket is admitted, or loses its place to another client.</summary>
    public Action? OnDecided { get; set; }

    public bool IsAdmitted { get; set; }

    /// <summary>The threads that it was granted.</summary>
    public int Threads { get; set; }

    /// <summary>The thread that does its work, once that has begun.</summary>
    public Thread? Worker { get; set; }

    public LinkedListNode<Ticket>? Place { get; set; }
}
