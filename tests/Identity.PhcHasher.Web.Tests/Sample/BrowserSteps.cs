using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Identity.PhcHasher.Web.Tests.Sample;

/// <summary>What a person does on the sample's pages.</summary>
internal static class BrowserSteps
{
    private const int PhoneWidth = 340;
    private const int DesktopWidth = 1000;
    private const int FingerHeight = 44;

    public static ILocator Button(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static async Task SignInAsDemoAsync(this IPage page, string name)
    {
        await page.Button($"Sign in as {name}").ClickAsync();
        await Expect(page.Locator("#account")).ToContainTextAsync($"Signed in as {name}");
    }

    public static async Task FillNewPasswordAsync(this IPage page, string password)
    {
        await page.GetByLabel("New password").FillAsync(password);
        await page.GetByLabel("The same again").FillAsync(password);
    }

    public static async Task FillRegisterAsync(this IPage page, string name)
    {
        await page.GotoAsync("/Account/Register");
        await page.GetByLabel("User name").FillAsync(name);
        await page.FillNewPasswordAsync(Known.NewPassword);
    }

    public static async Task FillChangePasswordAsync(this IPage page)
    {
        await page.GotoAsync("/Account/ChangePassword");
        await page.GetByLabel("Current password").FillAsync(Known.Password);
        await page.FillNewPasswordAsync(Known.NewPassword);
    }

    /// <summary>With <c>PHC_TEST_SCREENSHOTS</c> set to a folder, it leaves a picture at each width there.</summary>
    public static async Task AssertFitsAsync(this IPage page, string step)
    {
        await page.WaitForLoadStateAsync();
        await AssertFitsWidthAsync(page, step, PhoneWidth);
        var heights = await page.Locator("button, header a, label input")
            .EvaluateAllAsync<double[]>("controls => controls.map(control => control.offsetHeight)");
        Assert.InRange(heights.Min(), FingerHeight, double.MaxValue);
        await AssertFitsWidthAsync(page, step, DesktopWidth);
    }

    private static async Task AssertFitsWidthAsync(IPage page, string step, int width)
    {
        await page.SetViewportSizeAsync(width, 700);
        Assert.Equal(width, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        if (Environment.GetEnvironmentVariable("PHC_TEST_SCREENSHOTS") is { } folder)
        {
            await page.ScreenshotAsync(new() { Path = $"{folder}/{step}-{width}.png", FullPage = true });
        }
    }
}
