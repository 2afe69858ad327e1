using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Data.Common;
using System.Globalization;
using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Templates;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Cli;

/// <summary>Parses the command line, runs the command, and turns every failure into a sentence.</summary>
internal static class Tool
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;

        // A value that starts with @ is a value, and not the name of a file of further arguments.
        var arguments = CreateRoot().Parse(args, new() { ResponseFileTokenReplacer = null });
        var run = new Invocation(arguments, terminal, cancellation);
        try
        {
            var code = await DispatchAsync(arguments, run);
            terminal.Out.Flush();
            return (int)code;
        }
        catch (Exception error)
        {
            Report(error, run);
            return (int)ExitCode.CouldNotRun;
        }
    }

    private static void Report(Exception error, Invocation run)
    {
        try
        {
            foreach (var line in Explain(error, run))
            {
                run.Terminal.Note($"phc: {line}");
            }
        }
        catch (Exception failure) when (Terminal.IsWriteFailure(failure))
        {
            // Standard error is full or closed, so the exit code is all that is left to say it.
        }
    }

    private static RootCommand CreateRoot()
    {
        var root = new RootCommand("Tune a password hashing policy, and audit, upgrade or import a user table.");
        root.Directives.Clear();
        Array.ForEach(Invocation.CreateSharedOptions(), root.Add);
        Array.ForEach(CommandList.Create(), root.Add);
        return root;
    }

    private static async Task<ExitCode> DispatchAsync(ParseResult arguments, Invocation run)
    {
        var command = arguments.CommandResult.Command as ToolCommand;
        if (arguments.Action is null or ParseErrorAction)
        {
            return UsageError.Find(arguments) is { } error
                ? throw new ToolException(error)
                : await command!.RunAsync(run);
        }

        arguments.Invoke(new() { Output = run.Terminal.Out, EnableDefaultExceptionHandler = false });
        if (arguments.Action is HelpAction && command is not null)
        {
            run.Terminal.WriteLine("Examples:");
            foreach (var example in command.Examples)
            {
                run.Terminal.WriteLine($"  {example}");
            }
        }

        return ExitCode.Done;
    }

    private static IEnumerable<string> Explain(Exception error, Invocation run) => error switch
    {
        ToolException or TemplateException => [error.Message],
        OptionsValidationException invalid => invalid.Failures,
        _ when run.Cancellation.IsCancellationRequested => ["Stopped before the end."],
        _ when run.HasLostConnection => [$"The connection to the database was lost: {run.Redactor.Describe(error)}"],
        DbException => [$"The database reported: {run.Redactor.Describe(error)}"],
        OutOfMemoryException => ["There is not enough memory."],
        IOException or UnauthorizedAccessException => [run.Redactor.Describe(error)],
        _ => [$"Unexpected {error.GetType().Name}: {run.Redactor.Describe(error)}"],
    };
}
