using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Adapter;

/// <summary>Refuses what the policy cannot store, and hashes ahead for a <see cref="NewPasswordScope"/>.</summary>
internal sealed class NewPasswordValidator<TUser> : IPasswordValidator<TUser>
    where TUser : class
{
    private readonly IdentityHasher<TUser> _hasher;

    // This is the one service of ours that every user manager gets, in whichever container it is made.
    public NewPasswordValidator(IdentityHasher<TUser> hasher, IPasswordHasher<TUser> inUse)
    {
        _hasher = hasher;
        hasher.WarnOnceIfStock(inUse);
    }

    // It comes first and is not asynchronous itself, so the mark holds for the application's validators.
    public Task<IdentityResult> ValidateAsync(UserManager<TUser> manager, TUser user, string? password)
    {
        if (password is null)
        {
            return Task.FromResult(IdentityResult.Success);
        }

        if (!NewPasswordScope.IsOpen)
        {
            ValidatedPassword.Mark(password);
        }

        return _hasher.Setup is { IsExcluded: true }
            ? Task.FromResult(IdentityResult.Success)
            : CheckAsync(manager, user, password);
    }

    private async Task<IdentityResult> CheckAsync(UserManager<TUser> manager, TUser user, string password)
    {
        if (_hasher.RefusalOf(user, password) is { } refusal)
        {
            // Besides its length, only a NUL can make the policy refuse a password.
            var isTooLong = _hasher.RefusalOf(user, password.Replace('\0', ' ')) is not null;
            var code = isTooLong ? "PasswordTooLong" : "PasswordNotStorable";
            return IdentityResult.Failed(new IdentityError { Code = code, Description = refusal });
        }

        // A decorator may change the password before it reaches our hasher.
        var willBeOursToHash = manager.PasswordHasher is IdentityHasher<TUser> && !_hasher.Settings.ReadOnly;
        if (willBeOursToHash && NewPasswordScope.For(user, password) is { } scope)
        {
            scope.LeaveHash(await _hasher.HashAsync(user, password, synchronous: false).ConfigureAwait(false));
        }

        return IdentityResult.Success;
    }
}
