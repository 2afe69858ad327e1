using Microsoft.AspNetCore.Identity;

namespace SampleWebApp;

/// <summary>Replaces those of Identity's messages that do not tell a user what to do.</summary>
internal sealed class PlainErrorDescriber : IdentityErrorDescriber
{
    public override IdentityError InvalidUserName(string? userName) => new()
    {
        Code = nameof(InvalidUserName),
        Description = $"User name '{userName}' is invalid. {UserNames.Rule}",
    };

    public override IdentityError ConcurrencyFailure() => new()
    {
        Code = nameof(ConcurrencyFailure),
        Description = "Another request updated your account at the same time, so this one was not saved. Try again.",
    };
}
