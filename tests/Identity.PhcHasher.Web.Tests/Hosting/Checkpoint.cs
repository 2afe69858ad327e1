using System.Collections.Concurrent;

namespace Identity.PhcHasher.Web.Tests.Hosting;

/// <summary>A point in a request where a test can stop it, so that a race always goes the same way.</summary>
internal sealed class Checkpoint
{
    private readonly ConcurrentQueue<Hold> _places = new();

    /// <summary>Stops the next callers, and lets later ones pass.</summary>
    public Hold HoldNext(int callers = 1)
    {
        var hold = new Hold(callers);
        for (var i = 0; i < callers; i++)
        {
            _places.Enqueue(hold);
        }

        return hold;
    }

    /// <summary>Runs requests up to here, then other work, then the rest of the requests.</summary>
    public async Task<T> InterruptAsync<T>(Func<Task<T>> requests, Func<Task> meanwhile, int callers = 1)
    {
        var hold = HoldNext(callers);
        var running = requests();
        try
        {
            await hold.AllArrived;
            await meanwhile();
        }
        finally
        {
            hold.Release();
        }

        return await running;
    }

    /// <summary>Runs the requests so that none gets past here until all have arrived.</summary>
    public Task<T[]> TogetherAsync<T>(int count, Func<int, Task<T>> request) =>
        InterruptAsync(() => Task.WhenAll(Enumerable.Range(0, count).Select(request)), () => Task.CompletedTask, count);

    public Task PassAsync() => _places.TryDequeue(out var hold) ? hold.ArriveAsync() : Task.CompletedTask;
}

internal sealed class Hold(int callers)
{
    private readonly TaskCompletionSource _full = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _missing = callers;

    public Task AllArrived => _full.Task.WaitAsync(Known.Patience);

    public void Release() => _released.SetResult();

    public Task ArriveAsync()
    {
        if (Interlocked.Decrement(ref _missing) == 0)
        {
            _full.SetResult();
        }

        return _released.Task.WaitAsync(Known.Patience);
    }
}
