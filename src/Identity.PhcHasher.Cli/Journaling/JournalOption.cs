using System.CommandLine;
using Identity.PhcHasher.Cli.Databases;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Journaling;

/// <summary>The option of every command whose writes <c>phc undo</c> can take back.</summary>
internal sealed class JournalOption
{
    private readonly string _command;

    private readonly Option<string> _path = new("--journal")
    {
        Description = "A new file that records what is written, so that 'phc undo' can take the run back.",
        HelpName = "file",
    };

    /// <summary>Adds the option to the command.</summary>
    public JournalOption(Command command)
    {
        _command = command.Name;
        command.Add(_path);
    }

    public bool IsGiven(Invocation run) => run.Get(_path) is not null;

    /// <summary>A space and a sentence for the warning before a first write. Empty with a journal.</summary>
    public string Suggestion(Invocation run) =>
        IsGiven(run) ? "" : " With --journal FILE, 'phc undo' can take a run back.";

    /// <summary>What to do after a run that stopped.</summary>
    public string HowToContinue(Invocation run) =>
        $"Run the same command again for the rest{(IsGiven(run) ? ", with a new name for --journal" : "")}.";

    /// <summary>Creates the journal. Null without the option, and in a preview, which only checks the name.</summary>
    public async Task<JournalWriter?> StartAsync(Invocation run, Database database, UserTable table, bool apply)
    {
        if (run.Get(_path) is not { } path)
        {
            return null;
        }

        PrivateFile.RequireNew(path);
        if (!apply)
        {
            return null;
        }

        var header = await JournalHeader.OfAsync(_command, database, table);
        var journal = JournalWriter.Create(path, header, database, table);
        run.Terminal.Note($"The journal is {path}, and 'phc undo' takes this run back with it. "
            + "It holds users' ids and any old hashes: delete it once you trust the result.");
        return journal;
    }
}
