using Identity.PhcHasher.Tests.Support;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Tests.Formats;

public sealed class VectorTests
{
    public static TheoryData<string> Formats => Vector.ReadableFormats;

    [Fact]
    public void All_rows_are_here() => Assert.Equal(2174, Vector.All.Count);

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_row_gives_its_match_through_Identity(string format)
    {
        var wrong = Vector.Of(format).Where(pair =>
            pair.Row.Match != (pair.App.Hasher.VerifyHashedPassword(new(), pair.Row.Hash, pair.Row.Password)
                != PasswordVerificationResult.Failed));

        Assert.Empty(wrong.Select(pair => $"{pair.Row.Id}: {pair.App.Service.Inspect(pair.Row.Hash).Cause}"));
    }

    [Fact]
    public void No_quirk_is_on_unless_asked_for()
    {
        var rows = Vector.All.Where(row => row.Settings[^1].Contains(":Quirks:")).ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            using var app = new App(row.Settings[..^1]);
            Assert.False(app.Service.Verify(row.Hash, row.Password).IsMatch, row.Id);
        });
    }
}
