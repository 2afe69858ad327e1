using System.Diagnostics;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>Runs this program again, for what is settled when a process starts.</summary>
internal static class ChildProcess
{
    /// <summary>Returns what it printed. <paramref name="switchOff"/> names a runtime setting to set to 0.</summary>
    public static string Run(string[] arguments, string? switchOff = null)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(ChildProcess).Assembly.Location, .. arguments])
        {
            RedirectStandardOutput = true,
        };
        if (switchOff is not null)
        {
            start.Environment[switchOff] = "0";
        }

        using Process child = Process.Start(start)!;
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return child.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"'{arguments[0]}' ended with exit code {child.ExitCode}.");
    }
}
