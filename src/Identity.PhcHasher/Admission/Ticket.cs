using System.Diagnostics;

namespace Identity.PhcHasher.Admission;

/// <summary>One call's claim on threads and memory.</summary>
internal sealed class Ticket(long memoryKiB, int lanes)
{
    public long MemoryKiB { get; } = memoryKiB;

    public int Lanes { get; } = lanes;

    public long Since { get; } = Stopwatch.GetTimestamp();

    /// <summary>Who is asking. All calls outside a request count as one client.</summary>
    public string Client { get; init; } = "";

    /// <summary>Of the tickets that have this set, only one runs at a time.</summary>
    public bool IsHeavy { get; init; }

    /// <summary>Called once when a waiting ticket is admitted, or loses its place to another client.</summary>
    public Action? OnDecided { get; set; }

    /// <summary>The threads that it was granted.</summary>
    public int Threads { get; set; }

    public bool IsAdmitted => Threads > 0;

    public LinkedListNode<Ticket>? Place { get; set; }
}
