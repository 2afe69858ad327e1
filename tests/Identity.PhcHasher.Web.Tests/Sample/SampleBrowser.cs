using Identity.PhcHasher.TestSupport;
using Microsoft.Playwright;

namespace Identity.PhcHasher.Web.Tests.Sample;

/// <summary>The sample on a real port, and a Chromium without JavaScript whose tabs share their cookies.</summary>
internal sealed class SampleBrowser : IAsyncDisposable
{
    private static readonly string[] BrowserNames = ["chromium", "chromium-browser", "google-chrome", "chrome"];

    private readonly TestDatabase _database = new("sqlite");
    private IPlaywright? _playwright;
    private IBrowser? _browser;
    private IBrowserContext? _tabs;

    private SampleBrowser()
    {
        Site = new(_database);
        Site.UseKestrel(0);
        Home = Site.CreateClient().BaseAddress!.ToString();
    }

    public SampleSite Site { get; }

    public string Home { get; }

    /// <summary>Skips the test where there is no browser.</summary>
    public static async Task<SampleBrowser> StartAsync()
    {
        var executable = Prerequisite.Program(BrowserNames, "Needs Chromium or Chrome on PATH.");
        var started = new SampleBrowser();
        try
        {
            await started.LaunchAsync(executable);
            return started;
        }
        catch
        {
            await started.DisposeAsync();
            throw;
        }
    }

    public async Task<IPage> OpenAsync(string path = "/")
    {
        var page = await _tabs!.NewPageAsync();
        await page.GotoAsync(path);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
        await Site.DisposeAsync();
        _database.Dispose();
    }

    private async Task LaunchAsync(string executable)
    {
        var patience = (float)Known.Patience.TotalMilliseconds;
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = executable });
        _tabs = await _browser.NewContextAsync(new() { BaseURL = Home, JavaScriptEnabled = false });
        _tabs.SetDefaultTimeout(patience);
        Assertions.SetDefaultExpectTimeout(patience);
    }
}
