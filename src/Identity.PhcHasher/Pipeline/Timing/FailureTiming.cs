using System.Diagnostics;
using Identity.PhcHasher.Configuration;
using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Pipeline;

/// <summary>
/// Makes a failed login show neither whether the account exists nor what it holds. One that cost next to nothing
/// checks a decoy in its place in the queue, so that it follows the machine's load. Then all wait for the floor.
/// </summary>
internal sealed class FailureTiming(TimeProvider time, Telemetry telemetry)
{
    private const double NegligibleShare = 0.05;

    private readonly TimingFloor _floor = new(time);
    private Decoy? _decoy;

    /// <summary>A hash of the default policy that no password matches.</summary>
    public StoredHash DecoyFor(HasherSettings settings)
    {
        if (_decoy is not { } known || known.Settings != settings)
        {
            _decoy = known = new(settings, StoredHashReader.Parse(settings.DefaultPolicy.Decoy(), settings.Formats));
        }

        return known.Hash;
    }

    /// <summary>Takes note of a check that has ended, if it was a login's.</summary>
    public void Learn(Attempt attempt, Finding finding)
    {
        if (attempt.Call.Login is not { } login)
        {
            return;
        }

        login.Checked += finding.Spent;
        var cap = attempt.Call.Settings.Timing.Cap;
        if (cap > TimeSpan.Zero && finding.Spent > cap)
        {
            telemetry.OverTimingCap(finding.Result.Format, finding.Spent, cap);
        }

        if (attempt.IsHeavy || finding.Share == 0)
        {
            return;
        }

        login.HasTestedRow = true;
        var earlierLength = finding.AskedEarlierHasher ? attempt.Value?.Length : null;
        var kind = attempt.Stored.Kind with { EarlierLength = earlierLength };

        // A match skips the later readings, which may cost more or less than the first.
        _floor.Add(kind, finding.Spent / finding.Share, isGuess: finding.Result.IsMatch && finding.Share < 1);
    }

    /// <summary>Called in the login's place in the queue, after our own readings. Gives the time it took.</summary>
    public TimeSpan CheckDecoy(Attempt attempt, Finding ours, DeriveContext context)
    {
        var decoy = DecoyFor(attempt.Call.Settings);
        var isAsCostly = attempt.Stored.Kind == decoy.Kind
            || ours.Spent > _floor.UsualTimeOf(decoy.Kind) * NegligibleShare;
        if (ours.Result.IsMatch || (ours.Share > 0 && isAsCostly))
        {
            return TimeSpan.Zero;
        }

        var start = Stopwatch.GetTimestamp();
        try
        {
            var share = Matcher.Match(decoy, attempt.Password, context).Share;
            _floor.Add(decoy.Kind, Stopwatch.GetElapsedTime(start) / Math.Max(share, 1));
        }
        catch (Exception error) when (error is OutOfMemoryException or MalformedHashException)
        {
            // The verdict stands, and must still be counted.
        }

        return Stopwatch.GetElapsedTime(start);
    }

    /// <summary>
    /// Ends a login. A failure waits only after it is counted, or parallel guesses would gain that time before a
    /// lockout.
    /// </summary>
    public Task EndAsync(LoginClock login, HasherSettings settings)
    {
        login.Stop();
        if (!login.HasFailed)
        {
            return Task.CompletedTask;
        }

        if (login.HasTestedRow)
        {
            _floor.AddAroundCheck(login.Elapsed - login.Checked);
        }

        var rest = FloorUnder(settings, login.Spellings) - login.Elapsed;
        return Task.Delay((int)Math.Ceiling(Math.Max(rest.TotalMilliseconds, 0)));
    }

    public TimeSpan FloorUnder(HasherSettings settings, int spellings = 1)
    {
        var (configured, cap) = settings.Timing;
        var learned = (_floor.OfCheck * spellings) + _floor.AroundCheck;
        return new(Math.Min(Math.Max((configured * spellings).Ticks, learned.Ticks), cap.Ticks));
    }

    private sealed record Decoy(HasherSettings Settings, StoredHash Hash);
}
