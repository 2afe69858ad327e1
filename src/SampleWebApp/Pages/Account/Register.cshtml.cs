using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;

namespace SampleWebApp.Pages.Account;

public sealed class RegisterModel(UserManager<IdentityUser> users, SignInManager<IdentityUser> signIn) : NewPasswordPage
{
    [BindProperty, Required, UserName, Display(Name = "User name")]
    public string UserName { get; set; } = "";

    public async Task<IActionResult> OnPostAsync()
    {
        if (!IsFormValid())
        {
            return Page();
        }

        // Some keyboards send "é" as an "e" and a separate accent.
        var user = new IdentityUser(UserName.Normalize());
        var result = await CreateAsync(user);
        if (!result.Succeeded)
        {
            return Refuse(result.Errors);
        }

        await signIn.SignInAsync(user, isPersistent: false);
        return GoHome("Your account is ready.");
    }

    private async Task<IdentityResult> CreateAsync(IdentityUser user)
    {
        try
        {
            return await users.CreateAsync(user, NewPassword);
        }
        catch (DbUpdateException)
        {
            // Two requests for one name can both pass Identity's check, and only the unique index stops the second.
            if (await users.FindByNameAsync(UserName) is null)
            {
                throw;
            }

            return IdentityResult.Failed(users.ErrorDescriber.DuplicateUserName(UserName));
        }
    }
}
