using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Shapes;

/// <summary>A login makes no more calls to the store than it needs. A first login also reads back its hash.</summary>
public sealed class CallCountTests
{
    [Theory]
    [InlineData(Known.WrongPassword, QueryTrackingBehavior.TrackAll, 0)]
    [InlineData(Known.Password, QueryTrackingBehavior.TrackAll, 2)]
    [InlineData(Known.Password, QueryTrackingBehavior.NoTracking, 2)]
    public async Task On_EF_Core_it_reads_the_row(string typed, QueryTrackingBehavior tracking, int times)
    {
        var reads = 0;
        await using var app = new PlainApp(new()
        {
            Db = options => options.UseQueryTrackingBehavior(tracking).LogTo(
                line => reads += line.Contains("SELECT") ? 1 : 0, [RelationalEventId.CommandExecuted]),
        });
        await app.ImportAsync();
        var request = await app.LoadAsync();
        reads = 0;

        await request.LogInAsync(typed);

        Assert.Equal(times, reads);
    }

    [Theory]
    [InlineData("wrong password", 2, 0)]
    [InlineData("first login", 3, 1)]
    [InlineData("count alone", 1, 0)]
    [InlineData("change of password", 0, 1)]
    public async Task On_a_hand_written_store_it_reads_the_row_and_sets_the_hash(string call, int reads, int sets)
    {
        var store = new CountingStore();
        await using var app = new PlainApp(
            new() { Before = identity => identity.Services.AddSingleton<IUserStore<IdentityUser>>(store) });
        await app.ImportAsync();
        var request = await app.LoadAsync();

        await (call switch
        {
            "wrong password" => request.LogInAsync(Known.WrongPassword),
            "first login" => request.LogInAsync(),
            "change of password" => request.Users.ChangePasswordAsync(request.User, Known.Password, Known.NewPassword),
            _ => (Task)request.Users.AccessFailedAsync(request.User),
        });

        Assert.Equal((reads, sets), (store.Reads, store.Sets));
    }

    private sealed class CountingStore() : MemoryUserStore(checksConcurrency: true), IUserPasswordStore<IdentityUser>
    {
        public int Reads { get; private set; }

        public int Sets { get; private set; }

        public new Task<IdentityUser?> FindByIdAsync(string id, CancellationToken _)
        {
            Reads++;
            return base.FindByIdAsync(id, _);
        }

        public new Task SetPasswordHashAsync(IdentityUser user, string? value, CancellationToken _)
        {
            Sets++;
            return base.SetPasswordHashAsync(user, value, _);
        }
    }
}
