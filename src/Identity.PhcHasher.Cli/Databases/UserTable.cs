using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>The table and the two columns that a command works on.</summary>
internal sealed record UserTable(TableFacts Facts, ColumnFacts Id, ColumnFacts Hash)
{
    /// <summary>A view is refused, since a trigger behind it need not keep an update's condition.</summary>
    public void RequireWritable()
    {
        if (Facts.IsView)
        {
            throw new ToolException($"{Facts.Name} is a view: set --table to the table behind it.");
        }
    }
}
