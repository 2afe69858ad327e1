using System.CommandLine;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>The options that say where the users are.</summary>
internal sealed class DatabaseOptions
{
    public const string ConnectionVariable = "PHC_CONNECTION";

    private static readonly string Providers = string.Join(", ", SqlDialect.All.Select(dialect => dialect.Name));

    private readonly Option<string> _provider = new("--provider")
    {
        Description = $"One of {Providers}.",
        HelpName = "name",
        Required = true,
    };

    private readonly Option<string> _connection = new("--connection")
    {
        Description = $"The connection string. Prefer the variable {ConnectionVariable} for one with a password.",
        HelpName = "string",
    };

    private readonly Option<string> _table = Name("--table", "AspNetUsers", "The table, or schema.table.");
    private readonly Option<string> _idColumn = Name("--id-column", "Id", "The column that identifies a user.");
    private readonly Option<string> _hashColumn = Name("--hash-column", "PasswordHash", "The column of the hash.");

    /// <summary>Adds the options to the command.</summary>
    public DatabaseOptions(Command command) =>
        Array.ForEach([_provider, _connection, _table, _idColumn, _hashColumn], command.Add);

    public static Option<bool> CreateApplyOption() =>
        new("--apply") { Description = "Write the changes. Without it, nothing is written." };

    public Task<Database> OpenAsync(Invocation run, bool readOnly)
    {
        var dialect = SqlDialect.All.FirstOrDefault(
            known => known.Name.Equals(run.Get(_provider), StringComparison.OrdinalIgnoreCase))
            ?? throw new ToolException($"--provider must be one of {Providers}.");
        var connectionString = run.Get(_connection) ?? run.Terminal.Environment.GetValueOrDefault(ConnectionVariable);
        return string.IsNullOrWhiteSpace(connectionString)
            ? throw new ToolException($"Give the connection string with --connection, or in {ConnectionVariable}.")
            : Database.OpenAsync(dialect, connectionString, readOnly, run);
    }

    public async Task<UserTable> DescribeAsync(Invocation run, Database database)
    {
        var table = await Catalog.DescribeAsync(database, run.Get(_table)!);
        var id = table.GetColumn(run.Get(_idColumn)!, _idColumn.Name);
        var hash = table.GetColumn(run.Get(_hashColumn)!, _hashColumn.Name);
        if (id == hash)
        {
            throw new ToolException("--id-column and --hash-column name the same column.");
        }

        return hash.Kind is ColumnKind.Text or ColumnKind.Binary
            ? new(table, id, hash)
            : throw new ToolException($"The column {hash.Name} is of type {hash.Type}, which cannot hold a hash.");
    }

    private static Option<string> Name(string option, string byDefault, string description) =>
        new(option) { Description = description, HelpName = "name", DefaultValueFactory = _ => byDefault };
}
