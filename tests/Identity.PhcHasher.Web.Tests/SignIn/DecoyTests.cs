using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.SignIn;

/// <summary>A failure does the work of one hash of the policy. The load benchmark measures the time.</summary>
public sealed class DecoyTests
{
    [Theory, ClassData(typeof(Databases))]
    public async Task Every_kind_of_failure_runs_the_policys_hash_once(string database)
    {
        // The cheap hash comes first: once the usual time is known, it may sleep out the rest instead.
        (string Name, string? Hash)[] rows =
        [
            ("cheap", Known.Bcrypt),
            ("damaged", Known.Bcrypt[..30]),
            ("current", ProbeFormat.HashOf(Known.Password)),
            ("no-hash", null),
            ("empty-hash", ""),
        ];
        await using var site = await Site.StartAsync(database, o => o.Algorithm = ProbeFormat.Algorithm);
        foreach (var (name, hash) in rows)
        {
            await site.ImportAsync(hash, user => user.UserName = name);
        }

        foreach (var name in rows.Select(row => row.Name).Append("unknown"))
        {
            site.Probe.Runs.Clear();
            Assert.Equal(Answer.Failed, await site.LogInAsync($"guess for {name}", name));
            Assert.Equal($"guess for {name}", Assert.Single(site.Probe.Runs).Password);
        }
    }

    [Fact]
    public async Task An_unconfirmed_user_and_a_null_user_cost_a_hash_as_well()
    {
        await using var site = await Site.StartAsync(
            hasher: o => o.Algorithm = ProbeFormat.Algorithm,
            identity: identity => identity.Services.Configure<IdentityOptions>(
                options => options.SignIn.RequireConfirmedEmail = true));
        await site.ImportAsync(Known.Bcrypt, user => user.EmailConfirmed = false);

        Assert.Equal("401 NotAllowed", await site.LogInAsync());
        Assert.False(await site.InScopeAsync((users, _) => users.CheckPasswordAsync(null!, Known.WrongPassword)));

        Assert.Equal([Known.Password, Known.WrongPassword], site.Probe.Runs.Select(run => run.Password));
    }
}
