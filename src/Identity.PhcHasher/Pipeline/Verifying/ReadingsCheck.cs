using System.Diagnostics;
using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Pipeline;

/// <summary>Checks a password against our own readings of a stored hash.</summary>
internal static class ReadingsCheck
{
    /// <summary>The caller holds a place in the queue.</summary>
    public static Finding Run(Attempt attempt, DeriveContext context)
    {
        var start = Stopwatch.GetTimestamp();
        var finding = attempt.Stored.Problem is { } problem ? new(problem) : Match(attempt, context);
        return finding with { Spent = Stopwatch.GetElapsedTime(start) };
    }

    private static Finding Match(Attempt attempt, DeriveContext context)
    {
        var stored = attempt.Stored;
        try
        {
            var match = Matcher.Match(stored, attempt.Password, context);
            if (match.Reading is not { } reading)
            {
                return new(Mismatch(stored, match), match.Share);
            }

            var isCurrent = ReferenceEquals(reading, stored.Readings[0])
                && !match.IsAsTyped
                && stored.RehashReasonsUnder(attempt.Call) == RehashReasons.None;
            return new(new(PasswordVerdict.Valid, stored.Outer is null ? reading.Format : stored.Format), match.Share)
            {
                NeedsNewHash = !isCurrent && match.ProvesPassword && attempt.MayReplaceHash,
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
    }

    // Such as MD5 on a FIPS system. If another reading did run, the guess was tested and must be counted.
    private static VerifyResult Mismatch(StoredHash stored, Match match) => match.CannotRun is { } thrown
        ? new(PasswordVerdict.Unsupported, stored.Format, $"its function cannot run here ({thrown})")
        {
            IsOperatorFault = match.Share == 0,
        }
        : new(PasswordVerdict.WrongPassword, stored.Format);
}
