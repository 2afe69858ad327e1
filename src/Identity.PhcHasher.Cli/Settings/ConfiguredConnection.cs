namespace Identity.PhcHasher.Cli.Settings;

/// <summary>An entry of the application's <c>ConnectionStrings</c>.</summary>
/// <param name="Name">Its key.</param>
/// <param name="Value">The connection string.</param>
/// <param name="Source">The file or other place that gave the value, in words.</param>
/// <param name="Directory">What a relative path in it starts from.</param>
internal sealed record ConfiguredConnection(string Name, string Value, string Source, string Directory)
{
    // A record would print the password.
    public override string ToString() => $"'{Name}' from {Source}";
}
