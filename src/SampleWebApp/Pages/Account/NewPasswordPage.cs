using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace SampleWebApp.Pages.Account;

/// <summary>A form that asks for a new password twice.</summary>
public abstract class NewPasswordPage : PageModel
{
    [BindProperty, Required, Display(Name = "Password")]
    public string NewPassword { get; set; } = "";

    [BindProperty]
    public string? Confirmation { get; set; }

    protected bool IsFormValid()
    {
        if (Confirmation != NewPassword)
        {
            ModelState.AddModelError(nameof(Confirmation), "The two passwords differ.");
        }

        return ModelState.IsValid;
    }

    protected PageResult Refuse(IEnumerable<IdentityError> errors)
    {
        foreach (var error in errors)
        {
            ModelState.AddModelError("", error.Description);
        }

        return Page();
    }

    protected RedirectToPageResult GoHome(string notice)
    {
        TempData.Clear();
        TempData["Notice"] = notice;
        return RedirectToPage("/Index");
    }
}
