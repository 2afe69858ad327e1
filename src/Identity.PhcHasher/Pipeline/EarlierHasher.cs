using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.External;
using Identity.PhcHasher.Settings;

namespace Identity.PhcHasher.Pipeline;

/// <summary>The hasher that an application had before this one, bound to one user.</summary>
/// <param name="password">The password as it was typed.</param>
/// <param name="matches">Whether that hasher accepts a stored value (first) and a password (second).</param>
internal sealed class EarlierHasher(string password, Func<string, string, bool> matches)
{
    /// <summary>The format that its matches are reported under.</summary>
    public const string Format = "earlier-hasher";

    // It runs on a hashing thread, and may need what the request has set, such as its tenant.
    private readonly ExecutionContext? _context = ExecutionContext.Capture();

    /// <summary>Whether it may be asked about this value, when no reading of ours matches.</summary>
    public static bool MayRead(string? value, StoredHash stored, HasherSettings settings) =>
        value is not null && settings.UseEarlierHasher && !settings.PepperRequired
        && !value.HasPrefix(ExternalRow.Prefix) && !PhcEnvelope.Pepper.Marks(value) && !PhcEnvelope.Wrap.Marks(value)
        && (stored.Problem is null || (stored.Problem.Verdict != PasswordVerdict.OverLimit && !settings.HasAllowList));

    /// <summary>Whether it accepts the password, and the type of what it threw, if anything.</summary>
    public (bool Matches, string? Thrown) Ask(string value) => Ask(value, password);

    /// <summary>
    /// After a match on a hash that we may have written. A hasher that accepts the password for a decoy too reads
    /// another column, which may hold a replaced password. One that accepts the decoy itself takes it for plaintext.
    /// </summary>
    public bool DependsOnTheHash(string decoy) => !Ask(decoy, password).Matches && !Ask(decoy, decoy).Matches;

    /// <summary>
    /// After a match. A hasher that also accepts a longer password ignores the end of this one, as bcrypt does past 72
    /// bytes. With a NUL inside, bcrypt matches a shorter password too.
    /// </summary>
    public bool ProvesPassword(string value) => !password.Contains('\0') && Ask(value, password + "x") is (false, null);

    private (bool Matches, string? Thrown) Ask(string value, string candidate)
    {
        try
        {
            if (_context is null)
            {
                return (matches(value, candidate), null);
            }

            var answer = false;
            ExecutionContext.Run(_context, _ => answer = matches(value, candidate), null);
            return (answer, null);
        }
        catch (Exception error)
        {
            return (false, error.GetType().Name);
        }
    }
}
