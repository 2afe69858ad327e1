namespace Identity.PhcHasher.Web.Tests.Interleaving;

/// <summary>Stops the next caller at one place. It is open during events, so only the waiting login stops.</summary>
internal sealed class Gate
{
    private const string Save = "save";

    private readonly Lock _lock = new();
    private (string Place, Hold Hold)? _next;

    public int Saves { get; private set; }

    public Hold HoldNextSave() => HoldNext(Save);

    public Hold HoldNext(string place)
    {
        lock (_lock)
        {
            _next = (place, new(callers: 1));
            return _next.Value.Hold;
        }
    }

    public void Open()
    {
        lock (_lock)
        {
            _next = null;
        }
    }

    public Task PassSaveAsync()
    {
        Saves++;
        return PassAsync(Save);
    }

    public Task PassAsync(string place)
    {
        lock (_lock)
        {
            if (_next is not { } next || next.Place != place)
            {
                return Task.CompletedTask;
            }

            _next = null;
            return next.Hold.ArriveAsync();
        }
    }
}
