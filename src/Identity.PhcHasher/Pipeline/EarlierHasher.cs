using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.External;
using Identity.PhcHasher.Settings;

namespace Identity.PhcHasher.Pipeline;

/// <summary>The hasher that an application had before this one, bound to one user and that user's hash.</summary>
/// <param name="password">The password as it was typed.</param>
/// <param name="matches">Whether that hasher accepts a password.</param>
internal sealed class EarlierHasher(string password, Func<string, bool> matches)
{
    /// <summary>The format that its matches are reported under.</summary>
    public const string Format = "earlier-hasher";

    // It runs on a hashing thread, and may need what the request has set, such as its tenant.
    private readonly ExecutionContext? _context = ExecutionContext.Capture();

    /// <summary>Whether it may be asked about this value, when no reading of ours matches.</summary>
    public bool MayRead(string? value, StoredHash stored, HasherSettings settings)
    {
        if (value is null || !settings.UseEarlierHasher || settings.PepperRequired
            || value.HasPrefix(ExternalRow.Prefix) || PhcEnvelope.Pepper.Marks(value) || PhcEnvelope.Wrap.Marks(value))
        {
            return false;
        }

        // A hasher that takes unknown strings for plaintext would accept one of our hashes as its own password.
        return stored.Problem is null
            ? !CryptographicOperations.FixedTimeEquals(
                MemoryMarshal.AsBytes(value.AsSpan()), MemoryMarshal.AsBytes(password.AsSpan()))
            : stored.Problem.Verdict != PasswordVerdict.OverLimit && !settings.HasAllowList;
    }

    /// <summary>Whether it accepts the password, and the type of what it threw, if anything.</summary>
    public (bool Matches, string? Thrown) Ask() => Ask(password);

    /// <summary>
    /// After a match. A hasher that also accepts a longer password ignores the end of this one, as bcrypt does past 72
    /// bytes. With a NUL inside, bcrypt matches a shorter password too.
    /// </summary>
    public bool ProvesPassword() => !password.Contains('\0') && Ask(password + "x") is (false, null);

    private (bool Matches, string? Thrown) Ask(string candidate)
    {
        try
        {
            if (_context is null)
            {
                return (matches(candidate), null);
            }

            var answer = false;
            ExecutionContext.Run(_context, _ => answer = matches(candidate), null);
            return (answer, null);
        }
        catch (Exception error)
        {
            return (false, error.GetType().Name);
        }
    }
}
