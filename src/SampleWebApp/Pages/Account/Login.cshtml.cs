using System.ComponentModel.DataAnnotations;
using Identity.PhcHasher;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace SampleWebApp.Pages.Account;

[BindProperties]
public sealed class LoginModel(SignInManager<IdentityUser> signIn, PasswordHashService hasher) : PageModel
{
    internal const string LockedOutMessage = "Too many wrong passwords. Try again in a few minutes.";

    [Required, UserName, Display(Name = "User name")]
    public string UserName { get; set; } = "";

    [Required]
    public string Password { get; set; } = "";

    /// <summary>Whether a page that needs a signed-in user sent the visitor here.</summary>
    public bool WasSentHere => Request.Query.ContainsKey("ReturnUrl") && !signIn.IsSignedIn(User);

    public async Task<IActionResult> OnPostAsync(string? returnUrl)
    {
        if (!ModelState.IsValid)
        {
            return Page();
        }

        // Only for the home page's "before". The sign-in itself is what it is in any Identity application.
        var hashBefore = (await signIn.UserManager.FindByNameAsync(UserName))?.PasswordHash;

        var result = await signIn.PasswordSignInAsync(UserName, Password, isPersistent: false, lockoutOnFailure: true);
        if (!result.Succeeded)
        {
            ModelState.AddModelError("", result.IsLockedOut ? LockedOutMessage : "The user name or password is wrong.");
            return Page();
        }

        TempData.SetFormatBefore(StoredFormat.Of(hasher.Inspect(hashBefore)));
        return LocalRedirect(Url.IsLocalUrl(returnUrl) && returnUrl.All(char.IsAscii) ? returnUrl : "~/");
    }
}
