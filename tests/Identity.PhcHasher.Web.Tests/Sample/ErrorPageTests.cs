using Identity.PhcHasher.TestSupport;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Identity.PhcHasher.Web.Tests.Sample;

public sealed class ErrorPageTests
{
    [Fact]
    public async Task After_a_sign_in_in_another_tab_a_button_says_that_its_page_is_out_of_date()
    {
        await using var browser = await SampleBrowser.StartAsync();
        var signIn = await browser.OpenAsync();
        var restore = await browser.OpenAsync();
        var register = await browser.OpenAsync();
        await register.FillRegisterAsync("visitor");
        await (await browser.OpenAsync()).SignInAsDemoAsync("php");

        await signIn.Button("Sign in as node").ClickAsync();
        await restore.Button("Restore old hashes").ClickAsync();
        await register.Button("Create account").ClickAsync();

        foreach (var page in (IPage[])[signIn, restore, register])
        {
            await Expect(page.Locator("h1")).ToContainTextAsync("out of date");
        }

        var rows = await browser.Site.RowsAsync();
        Assert.StartsWith(Known.Argon2idPrefix, rows["php"].PasswordHash);
        Assert.DoesNotContain("visitor", rows.Keys);
    }

    [Fact]
    public async Task An_out_of_date_sign_out_says_who_is_still_signed_in_and_offers_one_that_works()
    {
        await using var browser = await SampleBrowser.StartAsync();
        var stale = await browser.OpenAsync();
        await stale.SignInAsDemoAsync("php");
        var other = await browser.OpenAsync();
        await other.SignInAsDemoAsync("node");

        await stale.Button("Sign out").ClickAsync();
        await Expect(stale.GetByRole(AriaRole.Alert)).ToContainTextAsync("You are still signed in as node");
        await stale.AssertFitsAsync("out-of-date");

        await stale.Button("Sign out").ClickAsync();
        await Expect(stale.GetByRole(AriaRole.Link, new() { Name = "Register" })).ToBeVisibleAsync();
        await other.Button("Sign out").ClickAsync();
        await Expect(other.Locator("main")).ToContainTextAsync("You are not signed in");
    }

    [Fact]
    public async Task Change_password_after_a_sign_out_in_another_tab_says_why_it_asks_to_sign_in()
    {
        await using var browser = await SampleBrowser.StartAsync();
        var stale = await browser.OpenAsync();
        await stale.SignInAsDemoAsync("php");
        await stale.FillChangePasswordAsync();
        await (await browser.OpenAsync()).Button("Sign out").ClickAsync();

        await stale.Button("Change password").ClickAsync();

        await Expect(stale.Locator("main")).ToContainTextAsync("You are not signed in, so nothing was changed");
    }

    [Fact]
    public async Task An_unknown_address_gets_a_page_with_a_way_home()
    {
        await using var browser = await SampleBrowser.StartAsync();

        var page = await browser.OpenAsync("/no/such/page");

        await Expect(page.Locator("h1")).ToHaveTextAsync("Page not found");
        await page.AssertFitsAsync("not-found");
        await page.GetByText("Back to the home page").ClickAsync();
        await Expect(page).ToHaveURLAsync(browser.Home);
    }

    [Theory, InlineData("Development"), InlineData("Production")]
    public async Task An_error_page_keeps_its_status_code_and_the_security_policy(string environment)
    {
        using var database = new TestDatabase("sqlite");
        await using var site = new SampleSite(database, environment);
        var http = site.NewVisitor().Http;
        using var unreadable = new StringContent("UserName=%00", null, "application/x-www-form-urlencoded");
        using var cutShort = new StringContent("--x\r\n");
        cutShort.Headers.ContentType = new("multipart/form-data") { Parameters = { new("boundary", "x") } };

        await AssertPageAsync(HttpStatusCode.NotFound, await http.GetAsync("/missing.css"));
        await AssertPageAsync(HttpStatusCode.BadRequest, await http.PostAsync("/Account/Logout", null));
        await AssertPageAsync(HttpStatusCode.BadRequest, await http.PostAsync("/Account/Login", unreadable));
        await AssertPageAsync(HttpStatusCode.BadRequest, await http.PostAsync("/Account/Login", cutShort));

        static async Task AssertPageAsync(HttpStatusCode status, HttpResponseMessage response)
        {
            Assert.Equal(status, response.StatusCode);
            Assert.Contains("Back to the home page", await response.Content.ReadAsStringAsync());
            Assert.StartsWith("default-src 'none'", response.Headers.GetValues("Content-Security-Policy").Single());
        }
    }
}
