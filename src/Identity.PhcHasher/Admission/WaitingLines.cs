namespace Identity.PhcHasher.Admission;

/// <summary>
/// The waiting tickets, in one line for each client. Lines take turns. A line exists only while a ticket is in it, so
/// the number of tickets bounds the memory. Not thread-safe.
/// </summary>
internal sealed class WaitingLines
{
    private readonly LinkedList<LinkedList<Ticket>> _turns = [];
    private readonly Dictionary<string, LinkedListNode<LinkedList<Ticket>>> _byClient = [];

    public int Count { get; private set; }

    public void Add(Ticket ticket)
    {
        if (!_byClient.TryGetValue(ticket.Client, out var line))
        {
            _byClient[ticket.Client] = line = _turns.AddLast([]);
        }

        ticket.Place = line.Value.AddLast(ticket);
        Count++;
    }

    /// <param name="ticket">A waiting ticket.</param>
    /// <param name="served">Whether its client has had its turn, and goes to the back.</param>
    public void Remove(Ticket ticket, bool served)
    {
        var line = _byClient[ticket.Client];
        line.Value.Remove(ticket.Place!);
        ticket.Place = null;
        Count--;
        if (line.Value.Count == 0)
        {
            _turns.Remove(line);
            _byClient.Remove(ticket.Client);
        }
        else if (served)
        {
            _turns.Remove(line);
            _turns.AddLast(line);
        }
    }

    /// <summary>The ticket whose turn it is.</summary>
    public Ticket? Next(bool skipHeavy) => Count == 0
        ? null
        : _turns.SelectMany(line => line).FirstOrDefault(ticket => !(skipHeavy && ticket.IsHeavy));

    /// <summary>The last ticket of the longest line, if that is longer than this client's line would become.</summary>
    public Ticket? ToDisplaceFor(string client) =>
        _turns.MaxBy(line => line.Count) is { } longest
        && longest.Count > (_byClient.GetValueOrDefault(client)?.Value.Count ?? 0) + 1
            ? longest.Last!.Value
            : null;
}
