using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Identity.PhcHasher.Web.Tests.Sample;

public sealed class BrowserTests
{
    [Fact]
    public async Task In_Chromium_a_bcrypt_user_migrates_and_a_new_user_registers()
    {
        await using var browser = await SampleBrowser.StartAsync();
        var site = browser.Site;
        var page = await browser.OpenAsync("about:blank");
        var problems = CollectProblems(page, browser.Home);

        await page.GotoAsync(browser.Home);
        await Expect(page.Locator("#demo-php .format")).ToContainTextAsync("bcrypt");
        await page.AssertFitsAsync("home");

        await page.GetByLabel("Sign in as php").ClickAsync();
        await Expect(page.Locator("#before")).ToContainTextAsync("bcrypt");
        await Expect(page.Locator("#now")).ToContainTextAsync("argon2id");
        Assert.StartsWith(Known.Argon2idPrefix, (await site.RowsAsync())["php"].PasswordHash);
        await page.AssertFitsAsync("migrated");

        await ClickAsync(page, AriaRole.Button, "Sign out");
        await ClickAsync(page, AriaRole.Link, "Register");
        await page.GetByLabel("User name").FillAsync("visitor");
        await SubmitNewPasswordAsync(page, "short");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("at least 12");
        await page.AssertFitsAsync("register");
        await SubmitNewPasswordAsync(page, "pass phrase één");
        await Expect(page.Locator("#account")).ToContainTextAsync("Signed in as visitor");

        await ClickAsync(page, AriaRole.Link, "Change password");
        await page.GetByLabel("Current password").FillAsync("pass phrase één");
        await SubmitNewPasswordAsync(page, Known.NewPassword);
        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("Your password is changed");
        var hash = (await site.RowsAsync())["visitor"].PasswordHash;
        Assert.True(new PasswordHashService().Verify(hash, Known.NewPassword).IsMatch);
        Assert.Empty(problems);
    }

    [Fact]
    public async Task The_form_gives_the_rule_for_names_and_a_name_with_an_accent_registers()
    {
        await using var browser = await SampleBrowser.StartAsync();
        var page = await browser.OpenAsync("/Account/Register");
        var label = await page.Locator("label:has(#UserName)").InnerTextAsync();

        await page.GetByLabel("User name").FillAsync("José");
        await SubmitNewPasswordAsync(page, Known.NewPassword);

        await Expect(page.Locator("main")).ToContainTextAsync("Signed in as José");
        Assert.Contains("256 characters", label);
        Assert.Contains("accents", label);
    }

    [Fact]
    public async Task Wrong_current_passwords_lock_a_demo_account_until_it_is_restored()
    {
        await using var browser = await SampleBrowser.StartAsync();
        var page = await browser.OpenAsync();
        await page.SignInAsDemoAsync("php");
        await ClickAsync(page, AriaRole.Link, "Change password");

        for (var attempt = 0; attempt < new LockoutOptions().MaxFailedAccessAttempts; attempt++)
        {
            await page.GetByLabel("Current password").FillAsync(Known.WrongPassword);
            await SubmitNewPasswordAsync(page, Known.NewPassword);
        }

        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Too many wrong passwords");
        await page.GotoAsync("/");
        await Expect(page.Locator("#demo-php")).ToContainTextAsync("Locked out");
        await Expect(page.Locator("#demo-node")).Not.ToContainTextAsync("Locked out");
        await page.AssertFitsAsync("locked");

        await page.Button("Restore old hashes").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("restored");
        await Expect(page.Locator("#demo-php")).Not.ToContainTextAsync("Locked out");
    }

    [Fact]
    public async Task Restoring_the_old_hashes_says_so_and_keeps_the_user_signed_in()
    {
        await using var browser = await SampleBrowser.StartAsync();
        var page = await browser.OpenAsync();
        await page.SignInAsDemoAsync("php");
        await page.FillChangePasswordAsync();
        await page.Button("Change password").ClickAsync();

        await page.Button("Restore old hashes").ClickAsync();

        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("restored");
        await Expect(page.Locator("#now")).ToContainTextAsync("bcrypt");
        await Expect(page.Locator("#demo-php code")).ToHaveTextAsync(Known.Password);
    }

    [Fact]
    public async Task The_captions_under_the_hash_stand_apart()
    {
        await using var browser = await SampleBrowser.StartAsync();
        var page = await browser.OpenAsync();
        await page.SignInAsDemoAsync("php");
        await page.WaitForLoadStateAsync();

        var version = (await page.Locator("#parts dt", new() { HasText = "version" }).BoundingBoxAsync())!;
        var cost = (await page.Locator("#parts dt", new() { HasText = "passes" }).BoundingBoxAsync())!;

        Assert.InRange(cost.X - (version.X + version.Width), 12, float.MaxValue);
    }

    private static List<string> CollectProblems(IPage page, string home)
    {
        List<string> problems = [];
        page.Console += (_, message) => problems.AddRange(message.Type == "error" ? [message.Text] : []);
        page.Request += (_, request) =>
            problems.AddRange(request.Url.StartsWith(home, StringComparison.Ordinal) ? [] : [request.Url]);
        return problems;
    }

    private static Task ClickAsync(IPage page, AriaRole role, string name) =>
        page.GetByRole(AriaRole.Navigation).GetByRole(role, new() { Name = name }).ClickAsync();

    private static async Task SubmitNewPasswordAsync(IPage page, string password)
    {
        await page.FillNewPasswordAsync(password);
        await page.Locator("button.primary").ClickAsync();
    }
}
