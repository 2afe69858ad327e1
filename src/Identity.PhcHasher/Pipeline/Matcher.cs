using System.Security.Cryptography;
using Identity.PhcHasher.Formats;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Wrapping;

namespace Identity.PhcHasher.Pipeline;

/// <summary>The one place where a password's digest meets a stored one.</summary>
internal static class Matcher
{
    /// <summary>
    /// The first reading that the password matches, or null; and whether it proved all of the password.
    /// </summary>
    public static (Reading? Reading, bool ProvesPassword) Match(
        StoredHash stored, SecretBytes password, DeriveContext context)
    {
        var progress = StagedProgress.Over(ref context, stored.Readings.Count * (stored.Outer is null ? 1 : 2));
        foreach (var reading in stored.Readings)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            using var digest = new SecretBytes(reading.Recipe.Function.Length);
            var applies = reading.Recipe.TryDerive(password, digest.Span, context, out var proves);
            progress?.NextStage();

            using var tag = stored.Outer is null ? null : new SecretBytes(stored.Outer.Length);
            if (applies && tag is not null)
            {
                WrapFormat.DeriveTag(stored.Outer!, digest.Span, tag.Span, context);
                progress?.NextStage();
            }

            if (applies && CryptographicOperations.FixedTimeEquals((tag ?? digest).Span, reading.Digest))
            {
                progress?.Complete();
                return (reading, proves);
            }
        }

        progress?.Complete();
        return default;
    }
}
