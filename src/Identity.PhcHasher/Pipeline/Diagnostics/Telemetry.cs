using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Identity.PhcHasher.Pipeline;

/// <summary>The metrics, spans and their log events. No tag holds anything that a user wrote.</summary>
internal sealed class Telemetry(ILogger logger, Meter meter)
{
    /// <summary>The name of the meter, the activity source and the log category.</summary>
    public const string Name = "Identity.PhcHasher";

    private static readonly ActivitySource Spans = new(Name);

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60],
    };

    private readonly Counter<long> _verifications =
        meter.CreateCounter<long>("phc.verifications", "{verification}", "Passwords checked, by format and verdict.");

    private readonly Counter<long> _rehashes =
        meter.CreateCounter<long>("phc.rehashes", "{rehash}", "Rehashes at login, saved or lost.");

    private readonly Histogram<double> _duration =
        meter.CreateHistogram("phc.duration", "s", "Time spent hashing, without the wait.", advice: Seconds);

    private readonly UpDownCounter<long> _depth =
        meter.CreateUpDownCounter<long>("phc.queue.depth", "{call}", "Calls that wait for their turn.");

    private readonly Histogram<double> _wait =
        meter.CreateHistogram("phc.queue.wait", "s", "Time that admitted calls waited.", advice: Seconds);

    private readonly Counter<long> _refusals =
        meter.CreateCounter<long>("phc.queue.refusals", "{call}", "Calls that got no turn, by reason.");

    private readonly Counter<long> _externalChecks =
        meter.CreateCounter<long>("phc.external.checks", "{call}", "Logins that needed another system, by outcome.");

    private readonly Counter<long> _overruled = meter.CreateCounter<long>(
        "phc.earlier_hasher.overruled", "{verification}", "Passwords that we matched and the earlier hasher refused.");

    private readonly LogThrottle _refusalLog = new();
    private readonly LogThrottle _overCapLog = new();

    public static Telemetry Unlogged { get; } = new(NullLogger.Instance, new(Name));

    public ILogger Logger { get; } = logger;

    /// <summary>Null if nobody listens.</summary>
    public static Activity? StartSpan(string name) => Spans.StartActivity(name);

    public VerifyResult Verified(VerifyResult result, string? userId, Activity? span)
    {
        var (verdict, format) = (result.Verdict, result.Format ?? "unknown");
        _verifications.Add(1, new("format", format), new("verdict", Enum.GetName(verdict)));
        span?.SetTag("phc.format", format).SetTag("phc.verdict", Enum.GetName(verdict));
        if (result.IsOperatorFault)
        {
            Logger.OperatorFault(Loggable(userId), verdict, result.Cause);
        }
        else if (result.Cause is not null && verdict != PasswordVerdict.NoPassword)
        {
            Logger.NotVerifiable(Loggable(userId), verdict, format, result.Cause);
        }

        return result;
    }

    public void RehashSaved(string? userId, string? format)
    {
        _rehashes.Add(1, new("format", format), new("outcome", "saved"));
        Logger.RehashSaved(Loggable(userId), format);
    }

    public void RehashLost(string? userId, string? format, string cause)
    {
        _rehashes.Add(1, new("format", format), new("outcome", "lost"));
        Logger.RehashLost(Loggable(userId), format, cause);
    }

    public void OverruledEarlierHasher(string? userId, string? format)
    {
        _overruled.Add(1, new KeyValuePair<string, object?>("format", format));
        Logger.EarlierHasherOverruled(Loggable(userId), format);
    }

    public void Worked(string operation, TimeSpan time) =>
        _duration.Record(time.TotalSeconds, new KeyValuePair<string, object?>("operation", operation));

    public void Waited(TimeSpan time) => _wait.Record(time.TotalSeconds);

    public void QueueChanged(int change) => _depth.Add(change);

    public void Refused(string reason)
    {
        _refusals.Add(1, new KeyValuePair<string, object?>("reason", reason));
        if (_refusalLog.TryPass())
        {
            Logger.Busy(reason);
        }
    }

    public void OverTimingCap(string? format, TimeSpan took, TimeSpan cap)
    {
        if (_overCapLog.TryPass())
        {
            Logger.OverTimingCap(format ?? "unknown", (long)took.TotalMilliseconds, cap);
        }
    }

    /// <param name="name">A name that the application registered, or null: a row may hold any.</param>
    /// <param name="outcome">How it ended.</param>
    public void AskedExternal(string? name, string outcome) =>
        _externalChecks.Add(1, new("name", name ?? "unknown"), new("outcome", outcome));

    // An imported id can be any text, and must not forge log lines.
    private static string Loggable(string? userId) =>
        string.Concat((userId ?? "unknown").Select(character => char.IsControl(character) ? '?' : character));
}
