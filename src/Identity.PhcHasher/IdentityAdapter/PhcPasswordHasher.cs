using Identity.PhcHasher.Diagnostics;
using Identity.PhcHasher.Pipeline;
using Identity.PhcHasher.Timing;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter;

internal sealed record PolicySelector<TUser>(Func<TUser, string?> Select);

/// <summary>Identity's view of <see cref="PasswordHashService"/>, and the asynchronous calls of our managers.</summary>
internal sealed class PhcPasswordHasher<TUser>(PasswordHashService service, PolicySelector<TUser>? selector = null)
    : IPasswordHasher<TUser>
    where TUser : class
{
    public PasswordHashService Service { get; } = service;

    /// <summary>How long counting a failed login takes, which an unknown user must seem to take as well.</summary>
    public RecentDurations FailureWrites { get; } = new();

    public string HashPassword(TUser user, string password) =>
        PasswordChange.Current?.TakeHash(user, password) ?? Service.Hash(password, OptionsFor(user));

    public PasswordVerificationResult VerifyHashedPassword(
        TUser user, string hashedPassword, string providedPassword) =>
        Service.Verify(hashedPassword, providedPassword, OptionsFor(user)).Verdict switch
        {
            PasswordVerdict.Valid => PasswordVerificationResult.Success,
            PasswordVerdict.ValidNeedsRehash => PasswordVerificationResult.SuccessRehashNeeded,
            _ => PasswordVerificationResult.Failed,
        };

    public ValueTask<VerifyResult> VerifySignInAsync(
        TUser? user, string? hash, string? password, CancellationToken aborted)
    {
        var call = Service.Begin(OptionsFor(user), synchronous: false, aborted);
        return Service.Verifier.VerifySignInAsync(hash, Password.From(password, call), call);
    }

    // A reload may remove a policy that the selector still names. That must not lock its users out.
    public HashCallOptions? OptionsFor(TUser? user)
    {
        if (user is null || selector?.Select(user) is not { Length: > 0 } name)
        {
            return null;
        }

        if (Service.Settings.FindPolicy(name) is not null)
        {
            return new() { Policy = name };
        }

        Service.Telemetry.Logger.UnknownPolicy();
        return null;
    }
}
