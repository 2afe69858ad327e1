using System.Runtime.CompilerServices;
using Identity.PhcHasher.Pipeline;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Logging;

namespace Identity.PhcHasher.Adapter;

/// <summary>
/// Runs a call that Identity would not have made. If it throws, as a stub, a mock or a busy connection does, that is
/// logged at the Debug level, and the caller goes on without it.
/// </summary>
internal sealed class Extra(ILogger? logger)
{
    public static Extra Of<TUser>(UserManager<TUser> manager)
        where TUser : class => IdentityHasher<TUser>.Of(manager)?.Extra ?? new(manager.Logger);

    public T Try<T>(Func<T> call, T otherwise, [CallerMemberName] string caller = "")
    {
        try
        {
            return call();
        }
        catch (Exception error)
        {
            Log(error, caller);
            return otherwise;
        }
    }

    public async Task<T> TryAsync<T>(Func<Task<T>> call, T otherwise, [CallerMemberName] string caller = "")
    {
        try
        {
            return await call().ConfigureAwait(false);
        }
        catch (Exception error)
        {
            Log(error, caller);
            return otherwise;
        }
    }

    public async Task TryAsync(Func<Task> call, [CallerMemberName] string caller = "")
    {
        try
        {
            await call().ConfigureAwait(false);
        }
        catch (Exception error)
        {
            Log(error, caller);
        }
    }

    public void Log(Exception error, [CallerMemberName] string caller = "")
    {
        var type = error.GetType().Name;
        logger?.ExtraCallFailed(caller, type);
    }
}
