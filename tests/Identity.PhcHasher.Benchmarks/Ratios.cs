using System.Text;
using Identity.PhcHasher.Hashing;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>Speeds at the default policy, as ratios to peers timed in the same rounds.</summary>
internal static class Ratios
{
    public const string PathCommand = "this-path";
    public const string LanesCommand = "this-path-lanes";

    private const int DefaultMiB = 64;
    private const int DefaultPasses = 3;
    private const int AddedPasses = 10;

    public static void Print()
    {
        PrintOnEveryPath(PathCommand);
        PrintLanesAndBcrypt();

        var argon2 = new Argon2Contenders(DefaultMiB, DefaultPasses);
        PrintMemoryReuse();
        PrintPipeline();
        PrintNormalization();
        PrintAllocations(argon2);
        ColdStart.Print(argon2.Hash);
    }

    public static void PrintLanesAndBcrypt()
    {
        PrintOnEveryPath(LanesCommand);
        PrintBcrypt();
    }

    public static void PrintNormalization()
    {
        Console.WriteLine("\nNormalizing combining marks in the worst order: how many times as long the runtime takes");
        foreach (int marks in (int[])[20_000, 2_000])
        {
            string text = "a" + new string('\u0301', marks / 2) + new string('\u0316', marks / 2);
            byte[] utf8 = Encoding.UTF8.GetBytes(text);
            var rounds = new Rounds(
                11,
                () => UnicodeNormalizer.Normalize(utf8, NormalizationForm.FormC)!.Dispose(),
                () => _ = text.Normalize(NormalizationForm.FormC));
            Compare($"{marks:N0} marks", rounds, ms => ms[0], ms => ms[1]);
        }
    }

    public static void PrintLanesForThisPath()
    {
        Console.WriteLine(
            $"\n{VectorizedArgon2.PathName} path, four lanes on one thread: how many times as long the peer takes");

        var one = new Argon2Contenders(DefaultMiB, DefaultPasses);
        var four = new Argon2Contenders(DefaultMiB, DefaultPasses, lanes: 4);
        Compare("our own one lane", new Rounds(41, four.Ours, one.Ours), ms => ms[0], ms => ms[1], atLeast: 1.2);
        Compare("libsodium, four lanes", new Rounds(11, four.Ours, four.Libsodium), ms => ms[0], ms => ms[1]);
    }

    public static void PrintForThisPath()
    {
        Console.WriteLine($"\n{VectorizedArgon2.PathName} path: how many times as long the peer takes");

        var usual = new Argon2Contenders(DefaultMiB, DefaultPasses);
        var konscious = new Rounds(21, usual.Ours, usual.Konscious);
        Compare("Konscious", konscious, ms => ms[0], ms => ms[1], atLeast: 4);

        // Its time swings with the page faults of a growing and shrinking heap. This is its best case.
        Compare("Konscious at its fastest", konscious, ms => ms[0], _ => konscious.Fastest(1), atLeast: 4);

        var longer = new Argon2Contenders(DefaultMiB, DefaultPasses + AddedPasses);
        var argon2 = new Rounds(11, usual.Ours, usual.Libsodium, longer.Ours, longer.Libsodium);
        Compare("libsodium", argon2, ms => ms[0], ms => ms[1], atLeast: 2);
        Compare(
            "libsodium, an added pass",
            argon2,
            ms => (ms[2] - ms[0]) / AddedPasses,
            ms => (ms[3] - ms[1]) / AddedPasses,
            atLeast: 1.2);

        var others = new OtherContenders();
        var scrypt = new Rounds(7, others.Scrypt.Verify, others.LibsodiumScrypt);
        Compare("libsodium, scrypt", scrypt, ms => ms[0], ms => ms[1], atLeast: 1);
    }

    private static void PrintOnEveryPath(string command)
    {
        Console.Write(ChildProcess.Run([command]));
        if (VectorizedArgon2.Path > Argon2Path.Avx2)
        {
            Console.Write(ChildProcess.Run([command], switchOff: "DOTNET_EnableAVX512"));
        }

        if (VectorizedArgon2.Path > Argon2Path.Vector128)
        {
            Console.Write(ChildProcess.Run([command], switchOff: "DOTNET_EnableAVX2"));
        }
    }

    private static void PrintBcrypt()
    {
        Console.WriteLine("\nbcrypt, cost 10: how many times as long the peer takes");
        var others = new OtherContenders();
        Compare("BCrypt.Net-Next", new Rounds(21, others.Bcrypt.Verify, others.BareBcrypt), ms => ms[0], ms => ms[1]);
        if (!Libxcrypt.IsInstalled)
        {
            Console.WriteLine("  libxcrypt is not installed");
            return;
        }

        var native = new Rounds(41, others.Bcrypt.Verify, others.LibxcryptBcrypt);
        Compare("libxcrypt", native, ms => ms[0], ms => ms[1], atLeast: 1);
    }

    // The new memory here was freed a moment ago. QuietSite measures it after a pause.
    public static void PrintMemoryReuse()
    {
        Console.WriteLine("\nBy the source of our memory: how many times as long libsodium takes");
        var argon2 = new Argon2Contenders(DefaultMiB, DefaultPasses);
        EngineOnPages ordinary = new(new SystemPages()), huge = new(new HugePages());
        var rounds = new Rounds(
            21, argon2.Libsodium, ordinary.VerifyOnNewMemory, ordinary.Verify, huge.VerifyOnNewMemory, huge.Verify);
        Compare("new, ordinary pages", rounds, ms => ms[1], ms => ms[0]);
        Compare("reused, ordinary pages", rounds, ms => ms[2], ms => ms[0]);
        Compare("new, huge pages", rounds, ms => ms[3], ms => ms[0]);
        Compare("reused, huge pages", rounds, ms => ms[4], ms => ms[0]);
    }

    private static void PrintPipeline()
    {
        Console.WriteLine("\nThe pipeline: how many times as long the bare call takes");
        var others = new OtherContenders();
        const double WithinTwoPercent = 1 / 1.02;
        var bcrypt = new Rounds(61, others.BcryptByBCryptNet.Verify, others.BareBcrypt);
        Compare("bcrypt by BCrypt.Net-Next", bcrypt, ms => ms[0], ms => ms[1], WithinTwoPercent);
        var pbkdf2 = new Rounds(61, others.Pbkdf2.Verify, others.BarePbkdf2);
        Compare("PBKDF2", pbkdf2, ms => ms[0], ms => ms[1], WithinTwoPercent);
    }

    // BenchmarkDotNet's own column would add the 4 KB or more that its in-process runner allocates around a call.
    private static void PrintAllocations(Argon2Contenders argon2)
    {
        const int MostBytes = 4096;
        Console.WriteLine("\nManaged bytes allocated by one verify");
        long ours = AllocatedBy(argon2.Ours, calls: 20);
        Console.WriteLine($"  {"ours",-26}{ours,11:N0}  target {MostBytes:N0}: {Verdict(ours <= MostBytes)}");
        foreach (Action peer in new[] { argon2.Libsodium, argon2.Konscious, argon2.BouncyCastle, argon2.Isopoh })
        {
            Console.WriteLine($"  {peer.Method.Name,-26}{AllocatedBy(peer, calls: 1),11:N0}");
        }
    }

    private static long AllocatedBy(Action action, int calls)
    {
        action();
        long before = GC.GetTotalAllocatedBytes(precise: true);
        for (int call = 0; call < calls; call++)
        {
            action();
        }

        return (GC.GetTotalAllocatedBytes(precise: true) - before) / calls;
    }

    private static void Compare(
        string name, Rounds rounds, Func<double[], double> ours, Func<double[], double> peer, double? atLeast = null)
    {
        double ratio = rounds.Median(ms => peer(ms) / ours(ms));
        string target = atLeast is null ? "" : $"  target {atLeast:F2}: {Verdict(ratio >= atLeast)}";
        Console.WriteLine(
            $"  {name,-26}{ratio,7:F3}  (ours {rounds.Median(ours):F1} ms, peer {rounds.Median(peer):F1} ms){target}");
    }

    private static string Verdict(bool reached) => reached ? "reached" : "MISSED";
}
