using Identity.PhcHasher.Admission;
using Identity.PhcHasher.External;
using Identity.PhcHasher.Policies;
using Identity.PhcHasher.Recipes;
using Identity.PhcHasher.Settings;

namespace Identity.PhcHasher.Pipeline;

/// <summary>
/// One call to the service. It keeps the settings that it began with, whatever is reloaded meanwhile.
/// </summary>
/// <param name="Settings">The settings.</param>
/// <param name="Policy">The policy that it writes and judges by.</param>
/// <param name="Options">The caller's options.</param>
/// <param name="Synchronous">Whether it blocks instead of yielding.</param>
/// <param name="Cancellation">The caller's token.</param>
internal sealed record Call(
    HasherSettings Settings, Policy Policy, HashCallOptions? Options, bool Synchronous, CancellationToken Cancellation)
{
    public EarlierHasher? EarlierHasher { get; init; }

    /// <summary>Only an asynchronous call for a known user has these.</summary>
    public IExternalChecks? ExternalChecks { get; init; }

    /// <summary>The task to await. A synchronous call blocks for it here.</summary>
    public Task Await(Task task)
    {
        if (Synchronous)
        {
            task.Wait();
        }

        return task;
    }

    public Job JobFor(string operation, Cost cost) =>
        new(operation, cost, Synchronous, Policy.WithEngines(new(Options?.Progress, 0, Cancellation)));
}
