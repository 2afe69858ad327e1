using System.Diagnostics;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>
/// Times contenders in turn, round after round. A shared machine drifts by tens of percent within seconds, which
/// spoils a ratio of two benchmarks run one after the other but mostly cancels within a round.
/// </summary>
internal sealed class Rounds
{
    private readonly double[][] _milliseconds;

    public Rounds(int count, params Action[] contenders)
    {
        Array.ForEach(contenders, warmUp => warmUp());
        _milliseconds = [.. Enumerable.Range(0, count).Select(_ => contenders.Select(Time).ToArray())];
    }

    public static double Time(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    /// <summary>The median of a figure worked out for each round from its times, in the contenders' order.</summary>
    public double Median(Func<double[], double> figure) => Median(_milliseconds.Select(figure));

    public double Fastest(int contender) => _milliseconds.Min(round => round[contender]);
}
