namespace Identity.PhcHasher;

/// <summary>How many hashes run and wait. Past these comes <see cref="PasswordHasherBusyException"/>.</summary>
public sealed class QueueOptions
{
    internal QueueOptions()
    {
    }

    /// <summary>Threads that hash at once. By default, the cores that the process may use.</summary>
    public int? Concurrency { get; set; }

    /// <summary>
    /// Memory that running hashes hold together. By default, as much as the process has free under its limit, up to
    /// half of what the runtime may use. One hash can always run.
    /// </summary>
    public int? MemoryBudgetMiB { get; set; }

    /// <summary>
    /// Whether an idle process keeps the wiped memory of one hash of the default policy, so that its next login is
    /// fast. It is given back when memory is short. True by default.
    /// </summary>
    public bool KeepMemoryWhenIdle { get; set; } = true;

    /// <summary>Calls that may wait. 512 by default.</summary>
    public int MaxLength { get; set; } = 512;

    /// <summary>How long a call may wait. A minute by default.</summary>
    public TimeSpan MaxWait { get; set; } = TimeSpan.FromMinutes(1);
}
