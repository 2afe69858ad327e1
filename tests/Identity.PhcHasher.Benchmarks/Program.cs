using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Identity.PhcHasher.Benchmarks;

switch (args)
{
    case []:
        bool succeeded = RunTables(["--filter", "*"]);
        Ratios.Print();
        QuietSite.Print();
        return succeeded ? 0 : 1;
    case ["ratios"]:
        Ratios.Print();
        return 0;
    case ["lanes-and-bcrypt"]:
        Ratios.PrintLanesAndBcrypt();
        return 0;
    case ["normalization"]:
        Ratios.PrintNormalization();
        return 0;
    case ["pages"]:
        Ratios.PrintMemoryReuse();
        return 0;
    case ["quiet"]:
        QuietSite.Print();
        return 0;
    case [QuietSite.Command, string contender]:
        QuietSite.PrintTimes(contender);
        return 0;
    case [Ratios.LanesCommand]:
        Ratios.PrintLanesForThisPath();
        return 0;
    case [Ratios.PathCommand]:
        Ratios.PrintForThisPath();
        return 0;
    case [ColdStart.Command, string hash]:
        ColdStart.PrintFirstVerify(hash);
        return 0;
    default:
        return RunTables(args) ? 0 : 1;
}

// One hash is long enough to time by itself, so each iteration is a single call. Forced collections would hand
// the managed peers' memory back to the system, and make them pay for page faults that a busy server spares them.
static bool RunTables(string[] arguments)
{
    Job job = Job.Default
        .WithToolchain(InProcessEmitToolchain.Instance)
        .WithStrategy(RunStrategy.Monitoring)
        .WithGcForce(false)
        .WithWarmupCount(2)
        .WithIterationCount(9);
    IConfig config = DefaultConfig.Instance
        .AddJob(job.AsDefault())
        .AddColumn(StatisticColumn.Median)
        .WithOptions(ConfigOptions.DisableLogFile);

    var summaries = BenchmarkSwitcher.FromAssembly(typeof(Ratios).Assembly).Run(arguments, config).ToList();
    return summaries.All(summary => !summary.HasCriticalValidationErrors && summary.Reports.All(run => run.Success));
}
