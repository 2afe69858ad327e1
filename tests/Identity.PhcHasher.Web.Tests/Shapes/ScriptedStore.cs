using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>A hand-written store whose reads by id, and whose saves, a test can take over.</summary>
internal sealed class ScriptedStore(bool checksConcurrency = true)
    : MemoryUserStore(checksConcurrency), IUserStore<IdentityUser>
{
    public static IdentityResult Conflict => IdentityResult.Failed(new IdentityErrorDescriber().ConcurrencyFailure());

    public static IdentityResult Refusal => IdentityResult.Failed(new IdentityError { Code = "Refused" });

    public Shape Shape => new() { Before = identity => identity.Services.AddSingleton<IUserStore<IdentityUser>>(this) };

    public Func<IdentityUser?>? OnFind { get; set; }

    public Func<IdentityUser, Task<IdentityResult>>? OnSave { get; set; }

    /// <summary>How many have begun.</summary>
    public int Saves { get; private set; }

    public new Task<IdentityUser?> FindByIdAsync(string id, CancellationToken _) =>
        OnFind is null ? base.FindByIdAsync(id, _) : Task.FromResult(OnFind());

    public new Task<IdentityResult> UpdateAsync(IdentityUser user, CancellationToken _)
    {
        Saves++;
        return (OnSave ?? WriteAsync)(user);
    }

    /// <summary>The save that a test has taken over.</summary>
    public Task<IdentityResult> WriteAsync(IdentityUser user) => base.UpdateAsync(user, default);

    /// <summary>Another request's save.</summary>
    public async Task<IdentityResult> EditAsync(Action<IdentityUser> change)
    {
        var user = (await base.FindByIdAsync(App.Id, default))!;
        change(user);
        return await WriteAsync(user);
    }
}
