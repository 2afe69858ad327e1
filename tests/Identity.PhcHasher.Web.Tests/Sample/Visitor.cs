using AngleSharp.Dom;
using AngleSharp.Html.Parser;

namespace Identity.PhcHasher.Web.Tests.Sample;

/// <summary>Reads the sample's pages and fills in their forms.</summary>
internal sealed class Visitor(HttpClient http)
{
    private const string Token = "__RequestVerificationToken";

    public HttpClient Http => http;

    public static async Task<IDocument> ReadAsync(HttpResponseMessage response) =>
        new HtmlParser().ParseDocument(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync());

    public static async Task<string> ErrorsAsync(HttpResponseMessage response) =>
        (await ReadAsync(response)).Text("[role=alert]");

    public async Task<IDocument> OpenAsync(string path = "/") => await ReadAsync(await http.GetAsync(path));

    public Task<HttpResponseMessage> SignInAsync(string name, string password = Known.Password, string query = "") =>
        SubmitAsync("/Account/Login" + query, ("UserName", name), ("Password", password));

    public Task<HttpResponseMessage> RegisterAsync(string name, string password, string? again = null) => SubmitAsync(
        "/Account/Register", ("UserName", name), ("NewPassword", password), ("Confirmation", again ?? password));

    public Task<HttpResponseMessage> ChangePasswordAsync(string current, string password) => SubmitAsync(
        "/Account/ChangePassword", ("CurrentPassword", current), ("NewPassword", password), ("Confirmation", password));

    public async Task<bool> IsSignedInAsync() => (await OpenAsync()).QuerySelector("#account") is not null;

    public async Task<string> ReadTokenAsync() =>
        (await OpenAsync("/Account/Login")).QuerySelector($"[name={Token}]")!.GetAttribute("value")!;

    public async Task<HttpResponseMessage> SubmitAsync(string path, params (string Name, string Value)[] fields) =>
        await PostAsync(path, await ReadTokenAsync(), fields);

    public async Task<HttpResponseMessage> PostAsync(
        string path, string token, params (string Name, string Value)[] fields)
    {
        // Multipart, because that carries a NUL to the page where URL encoding would not.
        using var form = new MultipartFormDataContent();
        foreach (var (name, value) in fields.Append((Token, token)))
        {
            form.Add(new StringContent(value), name);
        }

        return await http.PostAsync(path, form);
    }
}

internal static class DocumentText
{
    public static string Text(this IDocument page, string selector) => string.Join(
        ' ',
        Assert.Single(page.QuerySelectorAll(selector)).TextContent
            .Split((char[])[' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
}
