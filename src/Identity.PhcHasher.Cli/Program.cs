using Identity.PhcHasher.Cli;
using Identity.PhcHasher.Cli.Shell;

using var interrupt = new Interrupt();
using var terminal = Terminal.OfProcess();
return await Tool.RunAsync(args, terminal, interrupt.Token);
