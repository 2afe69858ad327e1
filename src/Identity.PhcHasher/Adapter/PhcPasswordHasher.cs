using Identity.PhcHasher.Adapter;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher;

/// <summary>
/// Our hasher, for code that used Identity's <see cref="PasswordHasher{TUser}"/> by name. Get it from the container to
/// have the application's configuration, such as its pepper and legacy formats. One that is made with <c>new</c> does
/// not see that, and shares a queue with the default limits. Either may throw
/// <see cref="PasswordHasherBusyException"/>.
/// </summary>
/// <typeparam name="TUser">The user type.</typeparam>
public class PhcPasswordHasher<TUser> : IPasswordHasher<TUser>
    where TUser : class
{
    private readonly IPasswordHasher<TUser> _hasher;

    /// <summary>Writes Argon2id with the default cost, and reads the formats that are on by default.</summary>
    public PhcPasswordHasher() => _hasher = new StandaloneHasher<TUser>(DefaultService.Instance);

    /// <summary>With options, which are read once. Their <c>Queue</c> settings do not apply.</summary>
    /// <param name="options">The options.</param>
    /// <exception cref="Microsoft.Extensions.Options.OptionsValidationException">An option is invalid.</exception>
    public PhcPasswordHasher(PhcPasswordHasherOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        _hasher = new StandaloneHasher<TUser>(new(options, DefaultService.Instance.Queue));
    }

    private protected PhcPasswordHasher(IdentityHasher<TUser> configured) => _hasher = configured;

    /// <inheritdoc/>
    public string HashPassword(TUser user, string password) => _hasher.HashPassword(user, password);

    /// <inheritdoc/>
    public PasswordVerificationResult VerifyHashedPassword(
        TUser user, string hashedPassword, string providedPassword) =>
        _hasher.VerifyHashedPassword(user, hashedPassword, providedPassword);
}

// Outside the generic class, so that all user types share it.
file static class DefaultService
{
    public static PasswordHashService Instance { get; } = new();
}
