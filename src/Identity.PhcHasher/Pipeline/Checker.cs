using System.Security.Cryptography;
using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Kdf;

namespace Identity.PhcHasher.Pipeline;

/// <summary>Decides whether a password matches: by our readings, and then by the earlier hasher.</summary>
internal static class Checker
{
    /// <summary>The caller holds a place in the queue.</summary>
    public static Check Run(Attempt attempt, DeriveContext context)
    {
        var ours = attempt.Stored.Problem is { } problem ? new(problem) : ByReadings(attempt, context);
        return ours.Result.IsMatch || attempt.EarlierHasher is null ? ours : ByEarlierHasher(attempt, ours);
    }

    private static Check ByReadings(Attempt attempt, DeriveContext context)
    {
        var stored = attempt.Stored;
        try
        {
            var match = Matcher.Match(stored, attempt.Password, context);
            if (match.Reading is not { } reading)
            {
                return new(new(PasswordVerdict.WrongPassword, stored.Format), match.Share);
            }

            var isCurrent = ReferenceEquals(reading, stored.Readings[0])
                && !match.IsAsTyped
                && stored.RehashReasonsUnder(attempt.Call) == RehashReasons.None;
            return new(new(PasswordVerdict.Valid, stored.Outer is null ? reading.Format : stored.Format), match.Share)
            {
                IsRehashDue = !isCurrent && match.ProvesPassword,
            };
        }
        catch (MalformedHashException error)
        {
            return new(new(PasswordVerdict.Malformed, stored.Format, error.Message));
        }
        catch (OutOfMemoryException)
        {
            return new(VerifyResult.OutOfMemory(stored.Format, "there is not enough memory"));
        }
        catch (Exception error)
            when (error is CryptographicException or NotSupportedException or ArgumentException or OverflowException)
        {
            // Such as MD5 on a FIPS system, or a cost that raised limits admit and no engine can do.
            return new(new(
                PasswordVerdict.Unsupported, stored.Format, $"its function cannot run here ({error.GetType().Name})"));
        }
    }

    private static Check ByEarlierHasher(Attempt attempt, Check ours)
    {
        var (earlier, call) = (attempt.EarlierHasher!, attempt.Call);
        var (matches, thrown) = earlier.Ask(attempt.Value!);
        if (matches && attempt.Stored.Problem is null && call.Settings.MayHaveWritten(attempt.Stored.Format))
        {
            matches = earlier.DependsOnTheHash(call.Policy.Decoy());
        }

        // Most hashers throw on a string that is not theirs, so that is news only if it is not ours either.
        var result = matches ? new(PasswordVerdict.Valid, EarlierHasher.Format)
            : ours.Result.Verdict != PasswordVerdict.Unrecognized ? ours.Result
            : thrown is null ? new(PasswordVerdict.WrongPassword, EarlierHasher.Format)
            : new(PasswordVerdict.Unrecognized, null, $"{ours.Result.Cause}; the earlier hasher threw {thrown}");
        return new(result, Math.Max(ours.Share, 1)) { AskedEarlierHasher = true, IsRehashDue = matches };
    }
}
