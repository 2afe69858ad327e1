using System.Diagnostics;
using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Recipes;

namespace Identity.PhcHasher.Pipeline;

/// <summary>
/// Makes a failed login take as long as one against the default policy's hash, so that its time shows neither whether
/// the account exists nor what it holds. It runs in the login's place in the queue, so a burst behaves alike too.
/// </summary>
/// <param name="decoy">A hash of that policy which nothing matches.</param>
internal sealed class FailurePadding(StoredHash decoy)
{
    private const double NegligibleShare = 0.05;

    private readonly RecentDurations _usual = new();

    public Cost Cost { get; } = decoy.CostFor(0);

    public void Finish(StoredHash stored, bool matched, long start, SecretBytes password, DeriveContext context)
    {
        var spent = Stopwatch.GetElapsedTime(start);
        if (stored.Problem is null && stored.CostFor(0) == Cost)
        {
            // A match skips the later readings, so it may be quicker than usual.
            if (!matched || stored.Readings.Count == 1)
            {
                _usual.Add(spent);
            }
        }
        else if (!matched)
        {
            Pad(stored.Problem is null ? spent : TimeSpan.Zero, password, context);
        }
    }

    private void Pad(TimeSpan spent, SecretBytes password, DeriveContext context)
    {
        // Real work follows the machine's load best, but on top of a costly legacy hash it would overshoot.
        if (_usual.Median is { } usual && spent > usual * NegligibleShare)
        {
            Thread.Sleep(usual > spent ? usual - spent : TimeSpan.Zero);
            return;
        }

        try
        {
            var start = Stopwatch.GetTimestamp();
            Matcher.Match(decoy, password, context);
            _usual.Add(Stopwatch.GetElapsedTime(start));
        }
        catch (Exception error) when (error is OutOfMemoryException or MalformedHashException)
        {
            // The verdict stands, and must still be counted.
        }
    }
}
