using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Hosting;

/// <summary>Everything that one application's meters record. Tags are written <c>name=value</c>.</summary>
internal sealed class Measurements : IDisposable
{
    private readonly ConcurrentQueue<(string Instrument, double Value, string[] Tags)> _recorded = new();
    private readonly MeterListener _listener = new();

    public Measurements(IServiceProvider services)
    {
        var factory = services.GetRequiredService<IMeterFactory>();
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Scope == factory)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Add(instrument, value, tags));
        _listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Add(instrument, value, tags));
        _listener.Start();
    }

    public int QueueDepth => (int)Select("phc.queue.depth", []).Sum();

    public (int Saved, int Lost) Rehashes =>
        (Count("phc.rehashes", "outcome=saved"), Count("phc.rehashes", "outcome=lost"));

    public IEnumerable<string> AllTags => _recorded.SelectMany(measurement => measurement.Tags);

    public int Count(string instrument, params string[] tags) => Select(instrument, tags).Count();

    /// <summary>A line for each measurement of these instruments, in order, with its tags but not its value.</summary>
    public List<string> Describe(string prefix) =>
    [
        .. _recorded.Where(m => m.Instrument.StartsWith(prefix, StringComparison.Ordinal))
            .Select(m => $"{m.Instrument} {string.Join(' ', m.Tags)}"),
    ];

    public void Dispose() => _listener.Dispose();

    private IEnumerable<double> Select(string instrument, string[] tags) =>
        _recorded.Where(m => m.Instrument == instrument && tags.All(m.Tags.Contains)).Select(m => m.Value);

    private void Add(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags) =>
        _recorded.Enqueue((instrument.Name, value, [.. tags.ToArray().Select(tag => $"{tag.Key}={tag.Value}")]));
}
