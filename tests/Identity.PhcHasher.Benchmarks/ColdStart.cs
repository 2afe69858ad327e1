using System.Globalization;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>What a new process pays before and in its first verify: compiling, the self-test, page faults.</summary>
internal static class ColdStart
{
    public const string Command = "first-verify";

    private const int Processes = 9;

    public static void Print(StoredHash hash)
    {
        double[][] runs = [.. Enumerable.Range(0, Processes).Select(_ => ChildProcess.Run([Command, hash.Text])
            .Split(' ').Select(time => double.Parse(time, CultureInfo.InvariantCulture)).ToArray())];

        Console.WriteLine($"\nA cold process, median of {Processes}");
        string[] steps = ["building the service", "first verify", "second verify"];
        foreach ((int index, string step) in steps.Index())
        {
            Console.WriteLine($"  {step,-26}{Rounds.Median(runs.Select(run => run[index])),7:F1} ms");
        }
    }

    public static void PrintFirstVerify(string hash)
    {
        PasswordHashService service = null!;
        double building = Rounds.Time(() => service = new PasswordHashService(new PhcPasswordHasherOptions()));
        Console.Write(FormattableString.Invariant($"{building} {Rounds.Time(Verify)} {Rounds.Time(Verify)}"));

        void Verify() => StoredHash.Require(service.Verify(hash, StoredHash.Password).IsMatch);
    }
}
