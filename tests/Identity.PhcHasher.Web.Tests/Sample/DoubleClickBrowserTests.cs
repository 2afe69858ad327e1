using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Identity.PhcHasher.Web.Tests.Sample;

/// <summary>At the second click, Chromium drops the first request and sends the form again.</summary>
public sealed class DoubleClickBrowserTests
{
    [Theory, InlineData(false), InlineData(true)]
    public async Task A_double_click_on_any_button_ends_as_one_click_does(bool isFirstSaved)
    {
        await using var browser = await SampleBrowser.StartAsync();
        var posts = browser.Site.Posts;
        var page = await browser.OpenAsync();
        var main = page.Locator("main");

        await DoubleClickAsync("Sign in as php");
        await Expect(main).ToContainTextAsync("Only the hash changed");

        await page.FillChangePasswordAsync();
        await DoubleClickAsync("Change password");
        await Expect(main).ToContainTextAsync("Your password is changed");
        await Expect(main).ToContainTextAsync("Signed in as php");

        await DoubleClickAsync("Restore old hashes");
        await Expect(main).ToContainTextAsync("restored");
        await Expect(main).ToContainTextAsync("Signed in as php");

        await DoubleClickAsync("Sign out");
        await Expect(page.GetByRole(AriaRole.Link, new() { Name = "Register" })).ToBeVisibleAsync();
        await Expect(page).ToHaveURLAsync(browser.Home);

        await page.FillRegisterAsync("visitor");
        await DoubleClickAsync("Create account");
        await Expect(main).ToContainTextAsync("Your account is ready");
        await Expect(main).ToContainTextAsync("Signed in as visitor");

        async Task DoubleClickAsync(string name)
        {
            await page.WaitForLoadStateAsync();
            await page.Button(name).HoverAsync();
            var expected = posts.Received + 2;
            var hold = (isFirstSaved ? posts.BeforeRedirect : posts.BeforeHandler).HoldNext();
            await PressMouseAsync(page);
            await hold.AllArrived;
            await PressMouseAsync(page);
            await Eventually.TrueAsync(() => posts.Received == expected);
            hold.Release();
        }
    }

    // A locator's click would wait for the navigation that the test is holding back.
    private static async Task PressMouseAsync(IPage page)
    {
        await page.Mouse.DownAsync();
        await page.Mouse.UpAsync();
    }
}
