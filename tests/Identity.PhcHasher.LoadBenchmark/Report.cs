namespace Identity.PhcHasher.LoadBenchmark;

/// <summary>Prints each figure beside its target.</summary>
internal sealed class Report
{
    private int _missed;
    private int _skipped;

    public static void Note(string name, string value) => Console.WriteLine($"  {name,-34}{value}");

    public void Check(string name, string value, string target, bool isMet)
    {
        _missed += isMet ? 0 : 1;
        Note(name, $"{value,-34}{(isMet ? "met" : "MISSED")}: {target}");
    }

    public void CheckAll(string name, int count, int total) =>
        Check(name, $"{count} of {total}", "all", count == total);

    public void Skip(string fix)
    {
        _skipped++;
        Note("skipped", fix);
    }

    /// <summary>The exit code.</summary>
    public int Finish()
    {
        Console.WriteLine($"\nTargets missed: {_missed}. Scenarios skipped: {_skipped}.");
        return _missed == 0 ? 0 : 1;
    }
}
