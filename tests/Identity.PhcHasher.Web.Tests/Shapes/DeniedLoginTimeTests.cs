using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>These check only that a wait is not too short, so load cannot fail them.</summary>
public sealed class DeniedLoginTimeTests
{
    private static readonly TimeSpan Floor = TimeSpan.FromSeconds(2);
    private static readonly Shape Slow =
        new() { Options = options => options.Timing.Cap = options.Timing.Floor = Floor };

    [Fact]
    public async Task A_right_guess_that_a_lockout_overtook_waits_as_a_wrong_one_does()
    {
        await using var app = new PlainApp(Slow);
        await app.ImportAsync();
        var late = await app.LoadAsync();
        await app.UpdateAsync(user => user.LockoutEnd = DateTimeOffset.MaxValue);

        await AssertSlowFailureAsync(late);
    }

    [Fact]
    public async Task A_failure_that_a_later_hasher_decides_waits_too()
    {
        await using var app = new PlainApp(
            Slow with { After = services => services.AddScoped<IPasswordHasher<IdentityUser>, Refusing>() });
        await app.ImportAsync();

        await AssertSlowFailureAsync(await app.LoadAsync());
    }

    private static async Task AssertSlowFailureAsync(Request<IdentityUser, PlainDb> request)
    {
        var start = Stopwatch.GetTimestamp();
        Assert.NotEqual("Succeeded", await request.LogInAsync());
        Assert.True(Stopwatch.GetElapsedTime(start) > Floor * 0.9);
    }

    private sealed class Refusing : PasswordHasher<IdentityUser>
    {
        public override PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string given) =>
            PasswordVerificationResult.Failed;
    }
}
