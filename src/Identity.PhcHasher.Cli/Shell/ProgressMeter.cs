using System.Diagnostics;
using Spectre.Console;

namespace Identity.PhcHasher.Cli.Shell;

/// <summary>Shows the progress of slow work: as a bar on a terminal, and otherwise as occasional lines.</summary>
internal sealed class ProgressMeter : IProgress<double>
{
    private static readonly TimeSpan BarDelay = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan BarInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(10);

    private readonly long _start = Stopwatch.GetTimestamp();
    private double _share;

    public static async Task<T> RunAsync<T>(Terminal terminal, string label, Func<ProgressMeter, Task<T>> work)
    {
        var meter = new ProgressMeter();
        var task = Task.Run(() => work(meter));
        try
        {
            await meter.ShowAsync(terminal, label, task);
        }
        finally
        {
            // If standard error is full, the caller must still not close what the work is using.
            await OutlastsAsync(task, Timeout.InfiniteTimeSpan);
        }

        return await task;
    }

    /// <param name="value">The share that is done, from 0 to 1.</param>
    public void Report(double value) => Volatile.Write(ref _share, Math.Clamp(value, 0, 1));

    public void Report(long done, long total) => Report(total > 0 ? (double)done / total : 0);

    private static async Task<bool> OutlastsAsync(Task task, TimeSpan time)
    {
        await task.WaitAsync(time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !task.IsCompleted;
    }

    private string Describe()
    {
        var (share, seconds) = (Volatile.Read(ref _share), Stopwatch.GetElapsedTime(_start).TotalSeconds);
        return share > 0
            ? $"{Math.Floor(share * 100)}%, {Durations.Describe(seconds * (1 - share) / share)} left"
            : $"{Durations.Describe(seconds)} so far";
    }

    private async Task ShowAsync(Terminal terminal, string label, Task task)
    {
        if (!terminal.ErrorIsTerminal)
        {
            while (await OutlastsAsync(task, LineInterval))
            {
                terminal.Note($"{label}: {Describe()}");
            }
        }
        else if (await OutlastsAsync(task, BarDelay))
        {
            await ShowBarAsync(terminal, label, task);
        }
    }

    private async Task ShowBarAsync(Terminal terminal, string label, Task task)
    {
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(terminal.Error),
            Interactive = InteractionSupport.Yes,
        });
        var display = console.Progress().AutoClear(true).Columns(new ProgressBarColumn(), new TaskDescriptionColumn());
        await display.StartAsync(async context =>
        {
            var bar = context.AddTask(label.EscapeMarkup(), maxValue: 1);
            terminal.LiveError = console;
            do
            {
                bar.Value = Volatile.Read(ref _share);
                bar.IsIndeterminate = bar.Value == 0;
                bar.Description = $"{label}: {Describe()}".EscapeMarkup();
            }
            while (await OutlastsAsync(task, BarInterval));
            terminal.LiveError = null;
        });
    }
}
