using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Mvc.Testing.Handlers;
using Microsoft.AspNetCore.TestHost;

namespace Identity.PhcHasher.Web.Tests.Hosting;

/// <summary>What <see cref="Device"/> makes of a response: the status, and the reason that Identity gives.</summary>
internal static class Answer
{
    public const string Ok = "200";
    public const string Failed = "401 Failed";
    public const string LockedOut = "401 LockedOut";
    public const string Busy = "503";
}

/// <summary>One client of the Identity API, with cookies of its own.</summary>
internal sealed class Device(TestServer server)
{
    public HttpClient Http { get; } = new(new CookieContainerHandler { InnerHandler = server.CreateHandler() })
    {
        BaseAddress = server.BaseAddress,
    };

    /// <summary>Hangs up on the requests under way.</summary>
    public void Abort() => Http.CancelPendingRequests();

    public Task<string> LogInAsync(string? password = Known.Password, string name = Known.Name) =>
        PostAsync("/login?useCookies=true", new { email = name, password });

    public Task<string> RegisterAsync(string password = Known.Password, string email = Known.Name) =>
        PostAsync("/register", new { email, password });

    public Task<string> ChangePasswordAsync(string newPassword = Known.NewPassword) =>
        PostAsync("/manage/info", new { oldPassword = Known.Password, newPassword });

    public Task<string> ResetPasswordAsync(string resetCode, string newPassword = Known.NewPassword) =>
        PostAsync("/resetPassword", new { email = Known.Name, resetCode, newPassword });

    public async Task<bool> IsSignedInAsync() => (await Http.GetAsync("/session")).StatusCode == HttpStatusCode.OK;

    public async Task<string> GetRefreshTokenAsync()
    {
        var response = await Http.PostAsJsonAsync("/login", new { email = Known.Name, password = Known.Password });
        return (string)(await response.Content.ReadFromJsonAsync<JsonNode>())!["refreshToken"]!;
    }

    public async Task<string> PostAsync(string path, object body)
    {
        using var response = await Http.PostAsJsonAsync(path, body);
        var problem = response.Content.Headers.ContentType?.MediaType == "application/problem+json"
            ? await response.Content.ReadFromJsonAsync<JsonNode>()
            : null;
        var reasons = problem?["errors"]?.AsObject().Select(error => error.Key) ?? [(string?)problem?["detail"] ?? ""];
        return $"{(int)response.StatusCode} {string.Join(' ', reasons)}".TrimEnd();
    }
}
