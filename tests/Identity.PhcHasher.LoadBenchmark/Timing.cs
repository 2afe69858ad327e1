using System.Diagnostics;

namespace Identity.PhcHasher.LoadBenchmark;

internal static class Timing
{
    public static async Task<double> MillisecondsAsync(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    public static async Task<List<double>> RepeatAsync(int count, Func<Task> work)
    {
        List<double> times = [];
        while (times.Count < count)
        {
            times.Add(await MillisecondsAsync(work));
        }

        return times;
    }

    public static double Median(this IReadOnlyCollection<double> values) => values.Order().ElementAt(values.Count / 2);
}
