using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace SampleWebApp.Pages;

/// <summary>Explains a failed request. It changes nothing, and must also open for a form with a bad token.</summary>
[IgnoreAntiforgeryToken]
public sealed class ErrorModel : PageModel
{
    /// <summary>An antiforgery token holds only for the user to whom its form was shown.</summary>
    public bool IsOutOfDateForm => Response.StatusCode == StatusCodes.Status400BadRequest;

    public string Title => Response.StatusCode switch
    {
        StatusCodes.Status400BadRequest => "That page was out of date",
        StatusCodes.Status404NotFound => "Page not found",
        _ => "Something went wrong",
    };

    public string Explanation => Response.StatusCode switch
    {
        StatusCodes.Status400BadRequest =>
            "Nothing was changed. This happens if you sign in or out in another tab after you open a page.",
        StatusCodes.Status404NotFound => "There is no page at this address.",
        _ => "The server's log has the details.",
    };
}
