using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>Refuses what the policy cannot store, and hashes ahead for a <see cref="PasswordChange"/>.</summary>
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
            // Besides its length, only a NUL can make a password unfit.
            var isTooLong = service.CheckNewPassword(password.Replace('\0', ' '), options) is not null;
            var code = isTooLong ? "PasswordTooLong" : "PasswordNotStorable";
            return IdentityResult.Failed(new IdentityError { Code = code, Description = refusal });
        }

        if (PasswordChange.Current is { } change && change.Sets(user, password))
        {
            change.LeaveHash(await service.HashAsync(password, options, change.Aborted).ConfigureAwait(false));
        }

        return IdentityResult.Success;
    }
}
