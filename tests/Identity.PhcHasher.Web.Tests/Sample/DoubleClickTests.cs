using AngleSharp.Dom;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Web.Tests.Sample;

/// <summary>A form that is sent twice, at each moment at which the second request can arrive.</summary>
public sealed class DoubleClickTests
{
    private static readonly (string, string)[] NewPassword =
        [("NewPassword", Known.NewPassword), ("Confirmation", Known.NewPassword)];

    public enum Moment
    {
        FirstIsRunning,
        FirstAnswerIsLost,
        FirstAnswerHasArrived,
    }

    public static MatrixTheoryData<string, Moment> Cases => new(["sqlite", "postgres"], Enum.GetValues<Moment>());

    [Theory, MemberData(nameof(Cases))]
    public async Task Create_account_signs_the_new_user_in(string provider, Moment moment)
    {
        using var database = new TestDatabase(provider);
        await using var site = new SampleSite(database);

        var page = await SendTwiceAsync(
            site, new(), moment, "/Account/Register", [("UserName", "visitor"), .. NewPassword]);

        Assert.Equal("Your account is ready.", page.Text("[role=status]"));
        Assert.Equal("visitor", page.Text("bdi"));
    }

    [Theory, MemberData(nameof(Cases))]
    public async Task Sign_in_reports_the_rehash(string provider, Moment moment)
    {
        using var database = new TestDatabase(provider);
        await using var site = new SampleSite(database);

        var page = await SendTwiceAsync(
            site, new(), moment, "/Account/Login", ("UserName", "php"), ("Password", Known.Password));

        Assert.StartsWith("bcrypt", page.Text("#before"));
        Assert.Contains("Only the hash changed", page.Text("#account"));
    }

    [Theory, MemberData(nameof(Cases))]
    public async Task Change_password_keeps_the_user_signed_in(string provider, Moment moment)
    {
        using var database = new TestDatabase(provider);
        await using var site = new SampleSite(database);
        var cookies = await SignInAsync(site);

        var page = await SendTwiceAsync(
            site, cookies, moment, "/Account/ChangePassword", [("CurrentPassword", Known.Password), .. NewPassword]);

        Assert.StartsWith("Your password is changed", page.Text("[role=status]"));
        Assert.Equal("php", page.Text("bdi"));
        Assert.Equal(0, (await site.RowsAsync())["php"].AccessFailedCount);
    }

    [Theory, MemberData(nameof(Cases))]
    public async Task Sign_out_ends_on_the_home_page(string provider, Moment moment)
    {
        using var database = new TestDatabase(provider);
        await using var site = new SampleSite(database);

        var page = await SendTwiceAsync(site, await SignInAsync(site), moment, "/Account/Logout");

        Assert.NotNull(page.QuerySelector("#demo-accounts"));
        Assert.Null(page.QuerySelector("#account"));
    }

    [Theory, MemberData(nameof(Cases))]
    public async Task A_wrong_password_counts_once(string provider, Moment moment)
    {
        using var database = new TestDatabase(provider);
        await using var site = new SampleSite(database);

        var page = await SendTwiceAsync(
            site, new(), moment, "/Account/Login", ("UserName", "php"), ("Password", Known.WrongPassword));

        Assert.Contains("wrong", page.Text("[role=alert]"));
        Assert.Equal(1, (await site.RowsAsync())["php"].AccessFailedCount);
    }

    [Fact]
    public async Task Another_browser_or_another_password_does_not_get_the_first_answer()
    {
        using var database = new TestDatabase("sqlite");
        await using var site = new SampleSite(database);
        var cookies = new CookieContainer();
        var token = await site.NewVisitor(cookies).ReadTokenAsync();
        var stranger = site.NewVisitor();
        await stranger.ReadTokenAsync();

        Assert.Equal(HttpStatusCode.Redirect, await TryAsync(site.NewVisitor(Copy(cookies)), Known.Password));

        Assert.Equal(HttpStatusCode.BadRequest, await TryAsync(stranger, Known.Password));
        Assert.Equal(HttpStatusCode.BadRequest, await TryAsync(site.NewVisitor(), Known.Password));
        Assert.Equal(HttpStatusCode.OK, await TryAsync(site.NewVisitor(cookies), Known.WrongPassword));

        async Task<HttpStatusCode> TryAsync(Visitor visitor, string password) =>
            (await visitor.PostAsync("/Account/Login", token, ("UserName", "php"), ("Password", password))).StatusCode;
    }

    private static async Task<CookieContainer> SignInAsync(SampleSite site)
    {
        var cookies = new CookieContainer();
        await site.NewVisitor(cookies).SignInAsync("php");
        return cookies;
    }

    /// <summary>Returns the page on which the second request ends.</summary>
    private static async Task<IDocument> SendTwiceAsync(
        SampleSite site, CookieContainer cookies, Moment moment, string path, params (string, string)[] fields)
    {
        var visitor = site.NewVisitor(cookies);
        var token = await visitor.ReadTokenAsync();
        var firstSender = moment == Moment.FirstAnswerHasArrived ? visitor : site.NewVisitor(Copy(cookies));
        var expected = site.Posts.Received + 2;

        var hold = site.Posts.BeforeHandler.HoldNext();
        var first = firstSender.PostAsync(path, token, fields);
        await hold.AllArrived;
        if (moment != Moment.FirstIsRunning)
        {
            hold.Release();
            await first;
        }

        var second = visitor.PostAsync(path, token, fields);
        if (moment == Moment.FirstIsRunning)
        {
            await Eventually.TrueAsync(() => site.Posts.Received == expected);
            hold.Release();
            await first;
        }

        var answer = await second;
        return answer.Headers.Location is { } next
            ? await visitor.OpenAsync(next.OriginalString)
            : await Visitor.ReadAsync(answer);
    }

    private static CookieContainer Copy(CookieContainer cookies)
    {
        var copy = new CookieContainer();
        copy.Add(cookies.GetAllCookies());
        return copy;
    }
}
