using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.TestSupport;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace Identity.PhcHasher.Cli.Tests.Fleet;

/// <summary>
/// Three instances go through the manual's procedures, each at its own pace, with logins and tool runs in between. One
/// of them gets no request for several steps at a time, so that its key cache is long out of date.
/// </summary>
public sealed class ProcedureTests : IDisposable
{
    // What the manual says to wait for a key source: FreshFor, LoadTimeout and a minute.
    private static readonly TimeSpan CacheWait = TimeSpan.FromMinutes(6.5);

    private readonly TestDatabase _database = new("sqlite");
    private readonly ScratchDirectory _journals = new();
    private readonly Dictionary<string, string> _passwords = [];
    private readonly Clock _clock = new();
    private readonly Vault _vault = new();
    private Instance[] _instances;
    private Instance _idle;
    private Rollout _rollout = new([]);
    private Random _random;

    public void Dispose()
    {
        Array.ForEach(_instances, instance => instance.Dispose());
        _database.Dispose();
        _journals.Dispose();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Every_user_can_sign_in_on_every_instance_at_every_step(int seed)
    {
        Start(seed);

        await HandOutAsync(_rollout with { Keys = ["k1"] });
        await HandOutAsync(_rollout with { Current = "k1" });
        await RunToolAsync("rotate");
        await HandOutAsync(_rollout with { Required = true });

        await RotateAsync("k1", "k2");
        await RunToolAsync("wrap");
        Assert.Contains(Rows(), row => row.Value.Contains("wrap1-"));
        await RotateAsync("k2", "k3");

        await HandOutAsync(_rollout with { Required = false });
        await HandOutAsync(_rollout with { Current = null });
        await RunToolAsync("rotate", "--remove");
        await HandOutAsync(_rollout with { Algorithm = "IdentityV3" });
        await HandOutAsync(_rollout with { Keys = [] });
        await SignInAllAsync(_instances[0]);
        Assert.All(Rows(), row => Assert.StartsWith("AQAAAA", row.Value));
    }

    private void Start(int seed)
    {
        (_random, _vault.Holds) = (new(seed), _rollout);
        using var db = new FleetDb(new DbContextOptionsBuilder().UseSqlite(_database.ConnectionString).Options);
        db.Database.EnsureCreated();
        foreach (var (i, name) in ((string[])[.. Names("active"), .. Names("dormant")]).Index())
        {
            var password = _passwords[name] = $"Password-{i}";
            var hash = i % 3 == 0 ? BCrypt.Net.BCrypt.HashPassword(password, 4) : HashTable.Weak(password);
            db.Add(new IdentityUser(name) { Id = name, PasswordHash = hash });
        }

        db.SaveChanges();
        _instances = [Make(ourManagers: seed % 2 == 0, null), Make(true, _vault), Make(seed > 2, _vault)];
        _idle = _instances[2];
        Array.ForEach(_instances, instance => instance.Deploy(_rollout));

        Instance Make(bool ourManagers, Vault vault) => new(_database.ConnectionString, _clock, ourManagers, vault);
    }

    private static IEnumerable<string> Names(string kind) => Enumerable.Range(0, 3).Select(i => $"{kind}{i}");

    private async Task RotateAsync(string from, string to)
    {
        await HandOutAsync(_rollout with { Keys = [from, to] });
        await WakeIdleInstanceAsync();
        await HandOutAsync(_rollout with { Current = to });
        await RunToolAsync("rotate");
        await HandOutAsync(_rollout with { Keys = [to] });
        await WakeIdleInstanceAsync();
    }

    private async Task HandOutAsync(Rollout rollout)
    {
        _vault.Holds = _rollout = rollout;
        foreach (var instance in _instances.OrderBy(_ => _random.Next()).ToList())
        {
            await TrafficAsync();
            instance.Deploy(rollout);
        }

        await TrafficAsync();
        _clock.Advance(CacheWait);
        await TrafficAsync();
    }

    // Each run is made, taken back after some logins, and made again.
    private async Task RunToolAsync(params string[] command)
    {
        string[] target = [.. Phc.Target(_database), "--apply"];
        var journal = _journals.PathOf($"{Guid.NewGuid()}");
        (await _rollout.Tool.RunAsync([.. command, .. target, "--journal", journal])).Expect(0);
        await TrafficAsync();
        Assert.InRange((await _rollout.Tool.RunAsync(["undo", journal, .. target])).ExitCode, 0, 1);
        await TrafficAsync();
        (await _rollout.Tool.RunAsync([.. command, .. target])).Expect(0);
        await TrafficAsync();
    }

    private async Task WakeIdleInstanceAsync()
    {
        var name = AnyActiveUser();
        if (_random.Next(2) == 0)
        {
            await ChangePasswordAsync(_idle, name);
        }

        Assert.True(await SignInAsync(_idle, name));
        CheckEveryUser(_instances);
    }

    private async Task TrafficAsync()
    {
        var (instance, name) = (_instances[_random.Next(2)], AnyActiveUser());
        switch (_random.Next(5))
        {
            case 0:
                await ChangePasswordAsync(instance, name);
                break;
            case 1:
                // A login may fail while the vault is down, but must leave the row as usable as it was.
                _vault.IsDown = true;
                await SignInAsync(instance, name);
                _vault.IsDown = false;
                _clock.Advance(TimeSpan.FromSeconds(10));
                break;
            default:
                Assert.True(await SignInAsync(instance, name));
                break;
        }

        CheckEveryUser(_instances.Where(other => other != _idle));
        _clock.Advance(TimeSpan.FromSeconds(_random.Next(120)));
    }

    private async Task ChangePasswordAsync(Instance instance, string name)
    {
        var password = $"Password-{_random.Next()}";
        var result = await instance.UseAsync(async users =>
            await users.ChangePasswordAsync(await users.FindByIdAsync(name), _passwords[name], password));
        Assert.True(result.Succeeded);
        _passwords[name] = password;
    }

    private Task<bool> SignInAsync(Instance instance, string name) => instance.UseAsync(
        async users => await users.CheckPasswordAsync(await users.FindByIdAsync(name), _passwords[name]));

    private async Task SignInAllAsync(Instance instance)
    {
        foreach (var name in _passwords.Keys)
        {
            Assert.True(await SignInAsync(instance, name));
        }
    }

    private void CheckEveryUser(IEnumerable<Instance> instances) => Assert.All(
        Rows(), row => Assert.All(instances, instance => Assert.True(instance.Accepts(row.Value, _passwords[row.Id]))));

    private string AnyActiveUser() => Names("active").ElementAt(_random.Next(3));

    private List<(string Id, string Value)> Rows() =>
        HashTable.Query(_database, "SELECT Id, PasswordHash FROM AspNetUsers");
}
