using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Web.Tests.Sample;

public sealed class UserNameTests
{
    private const string JoseWithSeparateAccent = "Jose\u0301";

    [Theory, ClassData(typeof(Databases))]
    public async Task Names_with_accents_register_and_sign_in(string provider)
    {
        using var database = new TestDatabase(provider);
        await using var site = new SampleSite(database, "Production");

        foreach (var name in (string[])["José", "Łukasz.Groß", "Nguyễn_Đức", "a-1+b@example.com", new('é', 256)])
        {
            await site.NewVisitor().RegisterAsync(name, Known.NewPassword);

            var visitor = site.NewVisitor();
            await visitor.SignInAsync(name.ToUpperInvariant(), Known.NewPassword);
            Assert.Equal(name, (await visitor.OpenAsync()).Text("bdi"));
        }
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_name_that_only_looks_like_another_is_refused(string provider)
    {
        using var database = new TestDatabase(provider);
        await using var site = new SampleSite(database, "Production");
        await site.NewVisitor().RegisterAsync(JoseWithSeparateAccent, Known.NewPassword);
        (string Name, string Message)[] forms =
        [
            ("José", "already taken"),
            ("JOSÉ", "already taken"),
            (JoseWithSeparateAccent, "already taken"),
            ("J\u043Esé", "Latin letters"), // A Cyrillic o.
            ("\uFF2Aosé", "Latin letters"), // A full-width J.
            ("Jo\u200Bsé", "Latin letters"), // A space without width.
            ("\u202EésoJ", "Latin letters"), // Drawn from right to left.
            ("José ", "Latin letters"),
            ("\u0132sbrand", "Latin letters"), // IJ as one letter.
            ("\u00D0uc", "Latin letters"), // A capital eth, drawn as the Đ of Đuc.
            ("Jos\té", "cannot be a user name"),
            ("José\uFFFE", "cannot be a user name"),
        ];

        foreach (var (name, message) in forms)
        {
            var response = await site.NewVisitor().RegisterAsync(name, Known.NewPassword);
            Assert.Contains(message, await Visitor.ErrorsAsync(response));
        }

        Assert.Equal(["José"], (await site.RowsAsync()).Keys);
    }

    [Fact]
    public async Task A_name_that_cannot_be_normalized_gets_a_message_at_sign_in()
    {
        using var database = new TestDatabase("sqlite");
        await using var site = new SampleSite(database);

        var response = await site.NewVisitor().SignInAsync("php\uFFFE");

        Assert.Contains("cannot be a user name", await Visitor.ErrorsAsync(response));
    }
}
