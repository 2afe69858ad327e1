using System.Diagnostics;
using Identity.PhcHasher.Web.Tests.Shapes;

namespace Identity.PhcHasher.Web.Tests.Rules;

/// <summary>This checks only that a wait is not too short, so load cannot fail it.</summary>
public sealed class FloorTests
{
    private static readonly Shape Uncapped = new() { Options = options => options.Timing.Cap = Known.Patience };

    [Fact]
    public async Task A_database_that_is_always_slow_holds_an_unknown_user_too()
    {
        var save = TimeSpan.FromMilliseconds(300);
        await using var app = new PlainApp(Uncapped);
        await app.ImportAsync();

        await FailSlowlyAsync(app, save);
        await FailSlowlyAsync(app, save);

        Assert.True(await TimeOfUnknownUserAsync(app) > save * 0.9);
        Assert.True(await TimeOfUnknownUserAsync(app) > save * 0.9);
        Assert.True(await TimeOfUnknownUserAsync(app) > save * 0.9);
    }

    private static async Task FailSlowlyAsync(PlainApp app, TimeSpan save) => Assert.Equal(
        "Failed", await app.Saves.InterruptAsync(() => app.LogInAsync(Known.WrongPassword), () => Task.Delay(save)));

    private static async Task<TimeSpan> TimeOfUnknownUserAsync(PlainApp app)
    {
        var start = Stopwatch.GetTimestamp();
        Assert.False(await app.Request().Users.CheckPasswordAsync(null!, Known.WrongPassword));
        return Stopwatch.GetElapsedTime(start);
    }
}
