using System.CommandLine;
using Identity.PhcHasher.Cli.Settings;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>The options that say where the users are.</summary>
internal sealed class DatabaseOptions
{
    public const string ConnectionVariable = "PHC_CONNECTION";

    private readonly Option<string> _provider = Text(
        "--provider", $"One of {SqlDialect.Names}. Needed only if the connection string leaves a doubt.");

    private readonly Option<string> _connection = new("--connection")
    {
        Description = "A connection string, a postgresql:// or mysql:// address, or a SQLite file. "
            + $"Prefer the variable {ConnectionVariable} or --project for one with a password.",
        HelpName = "string",
    };

    private readonly Option<string> _connectionName =
        Text("--connection-name", "The entry of ConnectionStrings to use, if the configuration has several.");

    private readonly Option<string> _table;
    private readonly Option<string> _idColumn;
    private readonly Option<string> _hashColumn;

    /// <summary>Adds the options to the command.</summary>
    /// <param name="command">The command.</param>
    /// <param name="hasDefaults">False if the command finds the default names itself.</param>
    public DatabaseOptions(Command command, bool hasDefaults = true)
    {
        var defaults = hasDefaults ? TableNames.OfIdentity : null;
        _table = Text("--table", "The table, or schema.table.", defaults?.Table);
        _idColumn = Text("--id-column", "The column that identifies a user.", defaults?.IdColumn);
        _hashColumn = Text("--hash-column", "The column of the hash.", defaults?.HashColumn);
        Array.ForEach([_provider, _connection, _connectionName, _table, _idColumn, _hashColumn], command.Add);
    }

    public static Option<bool> CreateApplyOption() =>
        new("--apply") { Description = "Write the changes. Without it, nothing is written." };

    public Task<Database> OpenAsync(Invocation run, bool readOnly)
    {
        var target = FindTarget(run);
        return Database.OpenAsync(target.Dialect, target.ConnectionString, readOnly, run);
    }

    public async Task<UserTable> DescribeAsync(Invocation run, Database database)
    {
        var table = await FindOrSuggestAsync(run, database);
        if (await MaskedColumns.CheckAsync(database, table.Facts, table.Reads) is { } warning)
        {
            run.Terminal.Warn(warning);
        }

        return table;
    }

    public Task<TableFacts> FindTableAsync(Invocation run, Database database, TableNames defaults) =>
        Catalog.DescribeAsync(database, run.Get(_table) ?? defaults.Table);

    public UserTable FindColumns(Invocation run, TableFacts table, TableNames defaults)
    {
        var id = table.GetColumn(run.Get(_idColumn) ?? defaults.IdColumn, _idColumn.Name);
        var hash = table.GetColumn(run.Get(_hashColumn) ?? defaults.HashColumn, _hashColumn.Name);
        if (id == hash)
        {
            throw new ToolException("--id-column and --hash-column name the same column.");
        }

        return hash.CanBeHash
            ? new(table, id, hash)
            : throw new ToolException($"The column {hash.Name} is of type {hash.Type}, which cannot hold a hash.");
    }

    /// <summary>This run's options for the settings and the database, for a command that the tool prints.</summary>
    public string RepeatTarget(Invocation run)
    {
        (string Name, string? Value)[] options =
        [
            ("--project", run.Project),
            ("--environment", run.EnvironmentName),
            .. run.ConfigFiles.Select(file => ("--config", file)),
            ("--user-secrets", run.UserSecretsId),
            (_provider.Name, run.Get(_provider)),
            (_connectionName.Name, run.Get(_connectionName)),
        ];
        var words = options.Where(option => option.Value is not null)
            .Select(option => ShellWords.Join(option.Name, option.Value!));

        // The string may hold a password. Leaving the option out could lead the command to another database.
        var connection = $"{_connection.Name} \"${ConnectionVariable}\"";
        return string.Join(' ', run.Get(_connection) is null ? words : words.Append(connection));
    }

    private static Option<string> Text(string option, string description, string? byDefault = null) => new(option)
    {
        Description = description,
        HelpName = "name",
        DefaultValueFactory = byDefault is null ? null : _ => byDefault,
    };

    private async Task<UserTable> FindOrSuggestAsync(Invocation run, Database database)
    {
        TableFacts? table = null;
        try
        {
            table = await FindTableAsync(run, database, TableNames.OfIdentity);
            return FindColumns(run, table, TableNames.OfIdentity);
        }
        catch (ToolException error)
        {
            throw new ToolException(error.Message + await LikelyOptions.DescribeAsync(database, table));
        }
    }

    private ConnectionTarget FindTarget(Invocation run)
    {
        var (given, name) = (run.Get(_connection), run.Get(_connectionName));
        var provider = run.Get(_provider) is { } alias ? SqlDialect.Named(alias, _provider.Name).Name : null;
        if (given is not null && name is not null)
        {
            throw new ToolException("Give --connection or --connection-name, not both.");
        }

        // An empty --connection is often a variable that was not set, and must not lead to another database.
        var text = given ?? (name is null ? run.Terminal.Environment.GetValueOrDefault(ConnectionVariable) : null);
        if (!string.IsNullOrWhiteSpace(text))
        {
            return Parse(text, run.Project is null ? null : run.Settings.ProjectRoot);
        }

        var entry = (given is null ? FindEntry(run, name) : null) ?? throw new ToolException(
            $"Give the connection string with --connection, in {ConnectionVariable}, or with --project and settings "
            + "that have ConnectionStrings. Add --provider if the string could be for several databases.");
        run.Terminal.Note($"Using the connection string {entry}.");
        return Parse(entry.Value, entry.Directory);

        ConnectionTarget Parse(string connection, string? directory)
        {
            if (connection.Contains(SqliteDialect.DataDirectory, StringComparison.OrdinalIgnoreCase))
            {
                run.Terminal.Warn($"the tool cannot read the application's {SqliteDialect.DataDirectory}. For SQLite, "
                    + "--project stands for it. If the file is elsewhere, give its full path with --connection.");
            }

            var target = ConnectionTarget.Parse(connection, provider, _provider.Name);
            return directory is null
                ? target
                : target with { ConnectionString = target.Dialect.RelativeTo(directory, target.ConnectionString) };
        }
    }

    private static ConfiguredConnection? FindEntry(Invocation run, string? name)
    {
        if (name is null && !run.NamesSettings)
        {
            return null;
        }

        var entries = run.Settings.Connections;
        var names = string.Join(", ", entries.Select(entry => entry.Name));
        return (name, entries.Count) switch
        {
            (null, <= 1) => entries.SingleOrDefault(),
            (null, _) => throw new ToolException(
                $"The configuration has several connection strings: set --connection-name to one of {names}."),
            (_, 0) => throw new ToolException(
                "--connection-name needs ConnectionStrings, and the configuration has none: check --project."),

            // The name is not quoted, since it may be a connection string given to the wrong option.
            _ => entries.FirstOrDefault(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw new ToolException($"--connection-name must be one of {names}."),
        };
    }
}
