using Identity.PhcHasher.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;

namespace Identity.PhcHasher.Tests.Pepper;

/// <summary>No new string is one that an instance could not read.</summary>
public sealed class LockoutByRehashTests : IDisposable
{
    private const string Password = "password";

    private static readonly string[] UnderK2 = ["Pepper:Current=k2", $"Pepper:Keys:k2={App.Key2}"];

    private readonly FakeTimeProvider _time = new();
    private readonly Vault _vault = new() { Keys = Vault.SetOf("k2", "k2") };
    private readonly App _idle;

    // It slept through the last three steps of a rotation from k1 to k2.
    public LockoutByRehashTests()
    {
        _idle = new(builder => builder.AddPepperKeySource<Vault>(Vault.SetOf("k1", "k1", "k2")).Services
            .AddSingleton(_vault).AddSingleton<TimeProvider>(_time));
        Assert.NotNull(_idle.Service);
        _time.Advance(TimeSpan.FromHours(1));
    }

    public void Dispose() => _idle.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Stale_keys_do_not_move_a_row_back_to_a_retired_key(bool ourManagers)
    {
        var hash = App.HashWith(Password, UnderK2);

        Assert.Equal(hash, await _idle.RowAfterLoginAsync(hash, Password, ourManagers));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_legacy_row_is_never_upgraded_under_stale_keys(bool ourManagers)
    {
        var legacy = App.HashWith(Password, "Algorithm=Bcrypt");
        var row = legacy;

        // A login waits only a moment for the refresh.
        for (var login = 0; login < 60 && row == legacy; login++)
        {
            row = await _idle.RowAfterLoginAsync(row, Password, ourManagers);
        }

        Assert.Contains(",keyid=k2$", row);
    }

    [Fact]
    public void A_new_hash_awaits_the_refresh() => Assert.Contains(",keyid=k2$", _idle.Service.Hash(Password));

    [Fact]
    public void Rotating_and_wrapping_await_the_refresh() =>
        Assert.Contains(",keyid=k2$", _idle.Service.RotatePepper(App.HashWith(Password)).Hash);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task While_the_source_is_down_everybody_signs_in_and_nothing_is_written(bool ourManagers)
    {
        _vault.Keys = null;
        var legacy = App.HashWith(Password, [.. UnderK2, "Algorithm=Bcrypt"]);

        Assert.Equal(legacy, await _idle.RowAfterLoginAsync(legacy, Password, ourManagers));
        Assert.False(_idle.Service.NeedsRehash(legacy));
        Assert.Throws<InvalidOperationException>(() => _idle.Service.Hash(Password));
        Assert.Equal(HashUpdateOutcome.Refused, _idle.Service.RotatePepper(legacy).Outcome);
        Assert.Equal(HashUpdateOutcome.Refused, _idle.Service.Wrap(legacy).Outcome);
    }

    [Theory]
    [InlineData(true, "Argon2id")]
    [InlineData(true, "Bcrypt")]
    [InlineData(false, "Argon2id")]
    [InlineData(false, "Bcrypt")]
    public async Task Without_a_current_key_a_login_leaves_the_pepper_on(bool ourManagers, string algorithm)
    {
        using var lagging = new App($"Pepper:Keys:k2={App.Key2}");
        var hash = App.HashWith(Password, [.. UnderK2, $"Algorithm={algorithm}"]);

        var row = await lagging.RowAfterLoginAsync(hash, Password, ourManagers);

        Assert.Contains(",keyid=k2$", row);
        Assert.Equal(ourManagers && algorithm == "Bcrypt", row != hash);
        Assert.False(lagging.Service.NeedsRehash(hash));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_way_back_to_IdentityV3_takes_the_pepper_off(bool ourManagers)
    {
        using var leaving = new App($"Pepper:Keys:k2={App.Key2}", "Algorithm=IdentityV3");
        using var peppered = new App(UnderK2);
        var ownAlgorithm = peppered.Service.RotatePepper(leaving.Service.Hash(Password)).Hash;

        foreach (var hash in (string[])[peppered.Service.Hash(Password), ownAlgorithm])
        {
            Assert.StartsWith("AQAAAA", await leaving.RowAfterLoginAsync(hash, Password, ourManagers));
        }
    }

    [Theory]
    [InlineData("Bcrypt")]
    [InlineData("Argon2id")]
    [InlineData("Scrypt")]
    [InlineData("Pbkdf2Sha512")]
    public void Start_up_knows_the_exact_length_of_a_peppered_hash(string algorithm)
    {
        string[] settings = [.. App.Peppered, $"Algorithm={algorithm}"];
        var length = App.HashWith(Password, settings).Length;
        using var tooShort = new App([.. settings, $"Limits:StoredLength={length - 1}"]);
        using var exact = new App([.. settings, $"Limits:StoredLength={length}"]);

        Assert.Contains("StoredLength", Assert.Throws<OptionsValidationException>(() => tooShort.Service).Message);
        Assert.Equal(PasswordVerdict.Valid, exact.Verdict(exact.Service.Hash(Password), Password));
    }

    [Fact]
    public async Task A_rehash_that_could_not_be_read_back_is_not_offered()
    {
        var hash = App.HashWith(Password, [.. UnderK2, "Algorithm=Bcrypt"]);
        using var app = new App($"Pepper:Keys:k2={App.Key2}", $"Limits:StoredLength={hash.Length}");

        var result = await app.SignInAsync(hash, Password);

        Assert.Equal((true, null), (result.IsMatch, result.NewHash));
    }
}
