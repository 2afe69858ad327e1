using Identity.PhcHasher.IdentityAdapter.Rows;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.IdentityAdapter;

/// <summary>
/// A check through a hasher that was registered after ours. If that is a decorator, our hasher learns from here that
/// the call is a sign-in, and leaves here what Identity's interface cannot return.
/// </summary>
internal sealed class DecoratorCall(IServiceProvider? scope, bool isSignIn, string hash, CancellationToken aborted)
{
    private static readonly AsyncLocal<DecoratorCall?> Ambient = new();

    private string? _password;
    private VerifyResult? _inner;
    private bool _isPrepared;
    private bool _askedUsToHash;

    public static DecoratorCall? Current => Ambient.Value;

    public IServiceProvider? Scope { get; } = scope;

    public bool IsSignIn { get; } = isSignIn;

    public CancellationToken Aborted { get; } = aborted;

    public VerifyResult Run<TUser>(IPasswordHasher<TUser> decorator, TUser user, string password)
        where TUser : class
    {
        Ambient.Value = this;
        try
        {
            return decorator.VerifyHashedPassword(user, hash, password) switch
            {
                PasswordVerificationResult.Failed =>
                    _inner is { IsMatch: false } ? _inner : new(PasswordVerdict.WrongPassword),
                PasswordVerificationResult.SuccessRehashNeeded when IsSignIn =>
                    Rehash(() => decorator.HashPassword(user, password)),
                _ => new(PasswordVerdict.Valid),
            };
        }
        finally
        {
            (Ambient.Value, _password) = (null, null);
        }
    }

    public void Record(string password, VerifyResult result) => (_password, _inner) = (password, result);

    /// <summary>Gives our hasher an answer that it could not get synchronously.</summary>
    public void Prepare(string password, VerifyResult result) =>
        (_password, _inner, _isPrepared) = (password, result, true);

    public VerifyResult? AnswerFor(string storedHash) => _isPrepared && storedHash == hash ? _inner : null;

    /// <summary>The hash that came with the check, if the decorator passes the same password.</summary>
    public string? NewHashFor(string password)
    {
        _askedUsToHash = true;
        return LoginState.AreEqual(password, _password) ? _inner?.NewHash : null;
    }

    private VerifyResult Rehash(Func<string> compute)
    {
        var format = _inner?.Format ?? "unknown";
        try
        {
            var text = compute();
            return new(PasswordVerdict.ValidNeedsRehash, format) { NewHash = text, IsLeftToIdentity = !_askedUsToHash };
        }
        catch (Exception error)
        {
            return new(PasswordVerdict.ValidNeedsRehash, format) { WhyNoNewHash = error.GetType().Name };
        }
    }
}
