using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OutputCaching;
using Microsoft.Extensions.Options;

namespace SampleWebApp;

/// <summary>
/// Gives the second request of a double click the response to the first, which the browser has dropped along with its
/// cookies. The output cache makes the second request wait, so a form's handler runs only once.
/// </summary>
internal sealed class DoubleClickPolicy : IOutputCachePolicy
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(30);

    public async ValueTask CacheRequestAsync(OutputCacheContext context, CancellationToken cancellation)
    {
        var http = context.HttpContext;
        if (!IsProtectedForm(http) || await IdentifySubmissionAsync(http) is not { } submission)
        {
            return;
        }

        context.EnableOutputCaching = true;
        context.AllowCacheLookup = true;
        context.AllowCacheStorage = true;
        context.AllowLocking = true;
        context.ResponseExpirationTimeSpan = Lifetime;
        context.CacheVaryByRules.QueryKeys = "*";
        context.CacheVaryByRules.VaryByValues["submission"] = submission;

        // The browser aborts the first request at the second click, but the second needs its result.
        http.RequestAborted = CancellationToken.None;
    }

    public ValueTask ServeFromCacheAsync(OutputCacheContext context, CancellationToken cancellation) =>
        ValueTask.CompletedTask;

    public ValueTask ServeResponseAsync(OutputCacheContext context, CancellationToken cancellation)
    {
        context.AllowCacheStorage = context.HttpContext.Response.StatusCode < StatusCodes.Status400BadRequest;
        return ValueTask.CompletedTask;
    }

    private static bool IsProtectedForm(HttpContext http) =>
        HttpMethods.IsPost(http.Request.Method)
        && http.Request.HasFormContentType
        && http.GetEndpoint()?.Metadata.GetMetadata<IgnoreAntiforgeryTokenAttribute>() is null;

    // A response can hold a sign-in cookie, so only the same browser with the same fields may get it again.
    // The fields include the antiforgery token, which is new each time that a form is shown.
    private static async Task<string?> IdentifySubmissionAsync(HttpContext http)
    {
        var antiforgery = http.RequestServices.GetRequiredService<IOptions<AntiforgeryOptions>>().Value;
        if (http.Request.Cookies[antiforgery.Cookie.Name!] is not { } browser)
        {
            return null;
        }

        try
        {
            var fields = await http.Request.ReadFormAsync(http.RequestAborted);
            return Convert.ToHexString(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(new { browser, fields })));
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            // The antiforgery check answers an unreadable form with 400.
            return null;
        }
    }
}
