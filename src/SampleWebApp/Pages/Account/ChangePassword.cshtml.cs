using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Mvc;

namespace SampleWebApp.Pages.Account;

[Authorize]
public sealed class ChangePasswordModel(UserManager<IdentityUser> users, SignInManager<IdentityUser> signIn)
    : NewPasswordPage
{
    [BindProperty, Required, Display(Name = "Current password")]
    public string CurrentPassword { get; set; } = "";

    public async Task<IActionResult> OnPostAsync()
    {
        if (await users.GetUserAsync(User) is not { } user)
        {
            return Challenge();
        }

        if (!IsFormValid())
        {
            return Page();
        }

        // ChangePasswordAsync checks the current password too, but it neither counts failures nor obeys a lockout.
        var check = await signIn.CheckPasswordSignInAsync(user, CurrentPassword, lockoutOnFailure: true);
        if (!check.Succeeded)
        {
            ModelState.AddModelError("", check.IsLockedOut ? LoginModel.LockedOutMessage : "Incorrect password.");
            return Page();
        }

        var result = await users.ChangePasswordAsync(user, CurrentPassword, NewPassword);
        if (!result.Succeeded)
        {
            return Refuse(result.Errors);
        }

        await signIn.RefreshSignInAsync(user);
        return GoHome("Your password is changed, and your other sessions are signed out.");
    }
}
