using Identity.PhcHasher.Tests.Support;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Tests.Pepper;

public sealed class KeyNameTests
{
    [Theory]
    [InlineData("2026-a", "2026-a", "2026_a")]
    [InlineData("2026.a", "2026.a", "2026_A")]
    [InlineData("2026-a", "2026-a", "2026a")]
    [InlineData("2026-a", "2026_a", "2026_a")]
    [InlineData("2026.a", "2026_a", "2026.a")]
    [InlineData("2026.a", "2026a", "2026.a")]
    public void A_name_from_the_environment_serves_the_id_that_rows_store(string id, string current, string name)
    {
        using var app = new App($"Pepper:Current={current}", $"Pepper:Keys:{name}={App.Key1}");
        var stored = App.HashWith("password", $"Pepper:Current={id}", $"Pepper:Keys:{id}={App.Key1}");

        Assert.Equal(PasswordVerdict.Valid, app.Verdict(stored, "password"));
        Assert.Contains($",keyid={id}$", app.Service.Hash("password"));
    }

    [Fact]
    public void Ids_that_differ_only_in_separators_stay_apart()
    {
        using var app = new App("Pepper:Current=11", $"Pepper:Keys:1.1={App.Key1}", $"Pepper:Keys:11={App.Key2}");
        var stored = App.HashWith("password", "Pepper:Current=1.1", $"Pepper:Keys:1.1={App.Key1}");

        Assert.Equal(PasswordVerdict.ValidNeedsRehash, app.Verdict(stored, "password"));
    }

    [Theory]
    [InlineData("1-1", "1.1", "11", "not among")]
    [InlineData("k-1", "k-1", "k_1", "the same id")]
    public void A_name_with_two_meanings_stops_start_up(string current, string first, string second, string error)
    {
        using var app = new App(
            $"Pepper:Current={current}", $"Pepper:Keys:{first}={App.Key1}", $"Pepper:Keys:{second}={App.Key2}");

        Assert.Contains(error, Assert.Throws<OptionsValidationException>(() => app.Service).Message);
    }
}
