using Identity.PhcHasher.Configuration;
using Identity.PhcHasher.Hashing;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Pipeline;

/// <summary>What the earlier hasher returned, or in words for the log why it returned nothing.</summary>
internal readonly record struct EarlierAnswer(PasswordVerificationResult? Result, string? Fault = null)
{
    public bool IsMatch =>
        Result is PasswordVerificationResult.Success or PasswordVerificationResult.SuccessRehashNeeded;

    public bool IsRefusal => Result == PasswordVerificationResult.Failed;
}

/// <summary>The hasher that an application had before this one, bound to one user.</summary>
/// <param name="password">The password as it was typed.</param>
/// <param name="verify">That hasher's answer to a stored value (first) and a password (second).</param>
internal sealed class EarlierHasher(string password, Func<string, string, PasswordVerificationResult> verify)
{
    /// <summary>The format that its matches are reported under.</summary>
    public const string Format = "earlier-hasher";

    private const int ShortestDamagedHash = 20;

    /// <summary>False for Identity's built-in hasher, which decides nothing but whether a hash matches.</summary>
    public bool IsApplicationsOwn { get; init; } = true;

    /// <summary>Whether it is known that no other code of the application tests the guess after it.</summary>
    public bool IsLastToTest { get; init; }

    /// <summary>Whether it may be asked about this value.</summary>
    public bool MayRead(string? value, StoredHash stored, HasherSettings settings)
    {
        if (value is null || !settings.UseEarlierHasher || settings.PepperRequired
            || value.HasPrefix(ExternalRow.Prefix) || PhcEnvelope.Pepper.Marks(value) || PhcEnvelope.Wrap.Marks(value))
        {
            return false;
        }

        var problem = stored.Problem?.Verdict;
        var isExcluded = problem == PasswordVerdict.OverLimit || (problem is not null && settings.HasAllowList);

        // Some hashers compare whatever they do not know as plaintext. A short password can look like a damaged hash.
        var mayBePlaintext = problem == PasswordVerdict.Unrecognized
            || (problem == PasswordVerdict.Malformed && value.Length < ShortestDamagedHash);
        return !isExcluded && (mayBePlaintext || !StoredText.Resembles(value, password));
    }

    public EarlierAnswer Ask(string value) => Ask(value, password);

    /// <summary>
    /// After a match on a hash that we may have written. A hasher that accepts the password for a decoy too reads
    /// another column, which may hold a replaced password. One that accepts the decoy itself takes it for plaintext.
    /// </summary>
    public bool DependsOnTheHash(string decoy) => !Ask(decoy, password).IsMatch && !Ask(decoy, decoy).IsMatch;

    /// <summary>
    /// After a plain <c>Success</c>: whether the typed password is the row's own. A support password and a directory
    /// also match with another digest. Only then is it asked about a longer password, which matches where the end is
    /// ignored, as by bcrypt past 72 bytes. With a NUL inside, bcrypt matches a shorter password too.
    /// </summary>
    public bool ProvesPassword(string value) => !password.Contains('\0')
        && StoredText.WithOtherDigest(value, password) is { } changed
        && Ask(changed, password).IsRefusal
        && Ask(value, password + "x").IsRefusal;

    private EarlierAnswer Ask(string value, string candidate)
    {
        try
        {
            return new(verify(value, candidate));
        }
        catch (Exception error)
        {
            return new(null, $"threw {error.GetType().Name}");
        }
    }
}
