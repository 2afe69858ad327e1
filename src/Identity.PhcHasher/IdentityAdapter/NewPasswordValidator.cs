using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>Refuses a password that the policy cannot store, and hashes ahead for a <see cref="PasswordChange"/>.</summary>
internal sealed class NewPasswordValidator<TUser>(PasswordHashService service, PolicySelector<TUser>? selector = null)
    : IPasswordValidator<TUser>
    where TUser : class
{
    public async Task<IdentityResult> ValidateAsync(UserManager<TUser> manager, TUser user, string? password)
    {
        if (password is null)
        {
            return IdentityResult.Success;
        }

        var options = new PhcPasswordHasher<TUser>(service, selector).OptionsFor(user);
        if (service.CheckNewPassword(password, options) is { } refusal)
        {
            var code = password.Contains('\0', StringComparison.Ordinal) ? "PasswordNotStorable" : "PasswordTooLong";
            return IdentityResult.Failed(new IdentityError { Code = code, Description = refusal });
        }

        if (PasswordChange.Current is { } change && change.Sets(user, password))
        {
            change.LeaveHash(await service.HashAsync(password, options, change.Aborted).ConfigureAwait(false));
        }

        return IdentityResult.Success;
    }
}
