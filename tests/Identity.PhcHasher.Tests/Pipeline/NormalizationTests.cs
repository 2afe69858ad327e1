using System.Text;
using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Pipeline;

public sealed class NormalizationTests
{
    private const string Composed = "caf\u00e9";
    private const string Decomposed = "cafe\u0301";
    private const string FullWidth = "\uff43af\u00e9";

    [Theory]
    [InlineData("None", false, false)]
    [InlineData("NFC", true, false)]
    [InlineData("NFKC", true, true)]
    public void New_hashes_are_of_the_normalized_text(string form, bool joinsAccents, bool joinsWidths)
    {
        using var app = new App($"Normalization={form}");
        using var plain = new App();

        Assert.Equal(joinsAccents, plain.Service.Verify(app.Service.Hash(Decomposed), Composed).IsMatch);
        Assert.Equal(joinsWidths, plain.Service.Verify(app.Service.Hash(FullWidth), Composed).IsMatch);
        Assert.Equal(joinsAccents, app.Verdict(app.Service.Hash(Composed), Decomposed) == PasswordVerdict.Valid);
        Assert.Equal(
            joinsAccents, app.Service.Verify(app.Service.Hash(Encoding.UTF8.GetBytes(Decomposed)), Composed).IsMatch);
    }

    [Theory]
    [InlineData(true, "Argon2id")]
    [InlineData(false, "Argon2id")]
    [InlineData(true, "Bcrypt")]
    public async Task An_existing_hash_matches_as_typed_and_is_then_rehashed(bool ourManagers, string algorithm)
    {
        using var app = new App("Normalization=NFC");

        var row = await app.RowAfterLoginAsync(
            App.HashWith(Decomposed, $"Algorithm={algorithm}"), Decomposed, ourManagers);

        Assert.Equal(PasswordVerdict.Valid, app.Verdict(row, Composed));
        Assert.Equal(PasswordVerdict.Valid, app.Verdict(row, Decomposed));
    }

    [Fact]
    public void A_password_that_would_grow_past_the_limit_still_signs_in_and_gets_no_new_hash()
    {
        const string Ligatures = "\ufdfa\ufdfa";
        using var app = new App("Normalization=NFKC", "Limits:PasswordBytes=40");

        Assert.Equal(PasswordVerdict.Valid, app.Verdict(App.HashWith(Ligatures, "Algorithm=Bcrypt"), Ligatures));
        Assert.Contains("40 bytes", app.Service.CheckNewPassword(Ligatures));
    }

    [Fact]
    public void Bytes_that_are_not_text_are_hashed_as_they_are()
    {
        using var app = new App("Normalization=NFKC");
        using var plain = new App();

        Assert.True(plain.Service.Verify(app.Service.Hash([0xff, 0x65]), [0xff, 0x65]).IsMatch);
    }
}
