using System.Security.Cryptography;
using System.Text;

namespace Identity.PhcHasher.Adapter;

/// <summary>
/// A security stamp that a login writes. It looks like Identity's, but its end is a digest of its random part and of
/// the stamp that it replaces. So another login that holds the replaced stamp can tell it from one that was meant to
/// end sessions, on any instance.
/// </summary>
internal static class LoginStamp
{
    private const string Base32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";

    // 125 random bits, more than the GUID in a new IdentityUser. Any other stamp has the right end once in 2^35.
    private const int RandomLength = 25;
    private const int DigestLength = 7;

    public static string After(string? replaced) =>
        Complete(RandomNumberGenerator.GetString(Base32, RandomLength), replaced);

    /// <summary>Whether a login wrote the stamp directly over that other one.</summary>
    public static bool Follows(string? stamp, string? replaced) => stamp is { Length: RandomLength + DigestLength }
        && LoginState.AreEqual(stamp, Complete(stamp[..RandomLength], replaced));

    private static string Complete(string random, string? replaced)
    {
        var digest = SHA256.HashData(Encoding.UTF8.GetBytes(random + replaced));
        return random + string.Concat(digest.Take(DigestLength).Select(part => Base32[part % Base32.Length]));
    }
}
