using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>Refuses what the policy cannot store, and hashes ahead for a <see cref="PasswordChange"/>.</summary>
internal sealed class NewPasswordValidator<TUser> : IPasswordValidator<TUser>
    where TUser : class
{
    private readonly PhcPasswordHasher<TUser> _hasher;

    // This is the one service of ours that every user manager gets, in whichever container it is made.
    public NewPasswordValidator(PhcPasswordHasher<TUser> hasher, IPasswordHasher<TUser> inUse)
    {
        _hasher = hasher;
        hasher.WarnOnceIfStock(inUse);
    }

    public async Task<IdentityResult> ValidateAsync(UserManager<TUser> manager, TUser user, string? password)
    {
        if (password is null || _hasher.Setup is { IsExcluded: true })
        {
            return IdentityResult.Success;
        }

        var (service, options) = (_hasher.Service, _hasher.OptionsFor(user));
        if (service.CheckNewPassword(password, options) is { } refusal)
        {
            // Besides its length, only a NUL can make the policy refuse a password.
            var isTooLong = service.CheckNewPassword(password.Replace('\0', ' '), options) is not null;
            var code = isTooLong ? "PasswordTooLong" : "PasswordNotStorable";
            return IdentityResult.Failed(new IdentityError { Code = code, Description = refusal });
        }

        // A decorator may change the password before it reaches our hasher.
        if (PasswordChange.Current is { } change && change.Sets(user, password)
            && manager.PasswordHasher is PhcPasswordHasher<TUser>)
        {
            change.LeaveHash(await service.HashAsync(password, options).ConfigureAwait(false));
        }

        return IdentityResult.Success;
    }
}
