using System.Text.Json.Serialization;

namespace Identity.PhcHasher.Cli.Auditing;

/// <summary>What the rest of the database holds, such as a password history.</summary>
/// <param name="Searched">How many other columns have a name that suggests a password or a hash.</param>
/// <param name="Problem">Why there may be more of them; otherwise null.</param>
/// <param name="Columns">Those that hold our strings, or could not be read.</param>
internal sealed record OtherColumns(int Searched, string? Problem, IReadOnlyList<OtherColumn> Columns);

/// <param name="Table">As <c>--table</c> takes it.</param>
/// <param name="Column">As the catalog spells it.</param>
/// <param name="Rows">How many of the rows that were read hold our strings.</param>
/// <param name="Keys">The pepper keys that those rows name.</param>
/// <param name="Command">The command to run for it; null if the tool cannot work on it.</param>
/// <param name="Problem">Why some rows may not have been read; otherwise null.</param>
internal sealed record OtherColumn(
    string Table, string Column, long Rows, IReadOnlyList<string> Keys, string? Command, string? Problem)
{
    [JsonIgnore]
    public string Name => $"{Table}.{Column}";
}
