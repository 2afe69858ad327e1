using System.Net;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Processes;

/// <summary>The sample, as a process of its own.</summary>
internal sealed partial class SampleSite(Child process, Uri address) : IDisposable
{
    public static async Task<SampleSite> StartAsync(Phc settings, TestDatabase database)
    {
        var project = Path.Combine(Repository.Root, "src", "SampleWebApp");
        var output = Path.GetRelativePath(
            Path.Combine(Repository.Root, "tests", "Identity.PhcHasher.Cli.Tests"), AppContext.BaseDirectory);
        var process = Child.Start(
            settings.WithVariable("Database__Provider", database.Provider)
                .WithVariable("ConnectionStrings__Default", database.ConnectionString),
            [Path.Combine(project, output, "SampleWebApp"), "--urls", "http://127.0.0.1:0"],
            project);
        await process.UntilAsync(() => Listening().IsMatch(process.Out));
        return new(process, new(Listening().Match(process.Out).Groups[1].Value));
    }

    public async Task<bool> SignInAsync(string userName, string password)
    {
        using var client = new HttpClient(new HttpClientHandler { AllowAutoRedirect = false, UseProxy = false });
        var page = new Uri(address, "/Account/Login");
        using var form = new FormUrlEncodedContent(new Dictionary<string, string>
        {
            ["UserName"] = userName,
            ["Password"] = password,
            ["__RequestVerificationToken"] = Token().Match(await client.GetStringAsync(page)).Groups[1].Value,
        });
        using var response = await client.PostAsync(page, form);
        return response.StatusCode == HttpStatusCode.Redirect;
    }

    public void Dispose() => process.Dispose();

    [GeneratedRegex(@"Now listening on: (\S+)\n")]
    private static partial Regex Listening();

    [GeneratedRegex("name=\"__RequestVerificationToken\"[^>]* value=\"([^\"]+)\"")]
    private static partial Regex Token();
}
