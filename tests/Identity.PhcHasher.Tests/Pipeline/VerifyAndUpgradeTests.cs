using System.Diagnostics;
using System.Net;
using Identity.PhcHasher.Tests.Support;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Tests.Pipeline;

/// <summary>A whole login for an application without Identity.</summary>
public sealed class VerifyAndUpgradeTests
{
    private const string Password = "password";

    private static readonly string Bcrypt = BCrypt.Net.BCrypt.HashPassword(Password, 4);

    [Fact]
    public async Task An_old_hash_is_checked_and_replaced_in_one_turn_and_the_new_one_stays()
    {
        using var app = new App(App.Peppered);
        using var turns = app.Collect<double>("phc.queue.wait");

        var first = await app.Service.VerifyAndUpgradeAsync(Bcrypt, Password);
        Assert.Single(turns.GetMeasurementSnapshot());
        var second = await app.Service.VerifyAndUpgradeAsync(first.NewHash, Password);

        Assert.Equal((PasswordVerdict.ValidNeedsRehash, "$pep1-argon2id$"), (first.Verdict, first.NewHash[..15]));
        Assert.Equal((PasswordVerdict.Valid, null), (second.Verdict, second.NewHash));
    }

    [Fact]
    public async Task The_new_hash_is_of_the_named_policy_and_has_a_salt_of_its_own()
    {
        using var app = new App("Policies:admin:Argon2:Iterations=6");
        var options = new HashCallOptions { Policy = "admin", Salt = new byte[16] };

        var result = await app.Service.VerifyAndUpgradeAsync(Bcrypt, Password, options);

        Assert.Contains(",t=6,", result.NewHash);
        Assert.NotEqual(app.Service.Hash(Password, options), result.NewHash);
    }

    [Theory]
    [InlineData("ReadOnly=true", 8)]
    [InlineData("Rehash:Enabled=false", 8)]
    [InlineData("Rehash:Enabled=true", 80)]
    public async Task There_is_nothing_to_save_with(string setting, int passwordLength)
    {
        using var app = new App(setting);
        var password = new string('x', passwordLength);

        var result = await app.Service.VerifyAndUpgradeAsync(BCrypt.Net.BCrypt.HashPassword(password, 4), password);

        Assert.Equal((PasswordVerdict.Valid, null), (result.Verdict, result.NewHash));
    }

    [Fact]
    public async Task Verify_gives_no_new_hash_and_does_not_wait_for_the_floor()
    {
        using var app = new App("Timing:Floor=00:01:00", "Timing:Cap=00:01:00");

        var right = await app.Service.VerifyAsync(Bcrypt, Password);

        Assert.Equal((PasswordVerdict.ValidNeedsRehash, null), (right.Verdict, right.NewHash));
        Assert.True(app.Service.VerifyAsync(null, Password).IsCompleted);
    }

    // It checks only that a wait is not too short, so load cannot fail it.
    [Theory]
    [InlineData("unknown user", "wrong")]
    [InlineData("bcrypt", "wrong")]
    [InlineData("bcrypt", null)]
    public async Task A_failure_waits_for_the_floor(string row, string? password)
    {
        var floor = TimeSpan.FromMilliseconds(200);
        using var app = new App($"Timing:Floor={floor}");
        var start = Stopwatch.GetTimestamp();

        var result = await app.Service.VerifyAndUpgradeAsync(row == "bcrypt" ? Bcrypt : null, password);

        Assert.Equal((false, null), (result.IsMatch, result.NewHash));
        Assert.True(Stopwatch.GetElapsedTime(start) > floor * 0.9);
    }

    [Fact]
    public async Task An_unknown_user_costs_a_hash_in_the_turn_of_the_requests_client()
    {
        List<IPAddress> clients = [];
        using var app = new App(
            builder => builder.AddFormat<DemoAlgorithm>().SelectClient(http =>
            {
                clients.Add(http.Connection.RemoteIpAddress);
                return null;
            }),
            "Algorithm=demo");
        var service = app.Service;
        var hashes = 0;
        ((DemoAlgorithm)app.Services.GetRequiredService<IPasswordHashFormat>()).OnDerive = _ => hashes++;
        app.Services.GetRequiredService<IHttpContextAccessor>().HttpContext =
            new DefaultHttpContext { Connection = { RemoteIpAddress = IPAddress.Loopback } };

        var result = await service.VerifyAndUpgradeAsync(null, Password);

        Assert.Equal((PasswordVerdict.NoPassword, 1), (result.Verdict, hashes));
        Assert.Equal([IPAddress.Loopback], clients);
    }

    [Fact]
    public async Task A_canceled_call_takes_no_turn()
    {
        using var app = new App();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => app.Service.VerifyAndUpgradeAsync(Bcrypt, Password, cancellationToken: new(canceled: true)));
    }

    [Fact]
    public void Start_up_says_that_ReadOnly_does_not_stop_Hash()
    {
        using var plain = new App("ReadOnly=true");
        using var identity = new App(builder => builder.Services.AddPhcPasswordHasher<IdentityUser>(), "ReadOnly=true");

        Assert.All([plain, identity], app => Assert.StartsWith("$argon2id$", app.Service.Hash(Password)));

        Assert.Contains("still write argon2id", Assert.Single(plain.Logged("ReadOnlyWithoutIdentity")).Message);
        Assert.Single(identity.Logged("ReadOnly"));
        Assert.Empty(plain.Logged("ReadOnly").Concat(identity.Logged("ReadOnlyWithoutIdentity")));
    }
}
