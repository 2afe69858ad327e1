namespace Identity.PhcHasher.Cli.Databases;

/// <summary>A row of <see cref="SqlDialect.TablesSql"/>.</summary>
internal sealed record TableEntry(
    string Schema, string Name, bool IsView, bool IsVisible, bool? HasRowSecurity, bool KeepsHistory,
    bool LacksTransactions)
{
    /// <summary>Its name, with the schema where the name alone would not find it.</summary>
    public string ShortName => IsVisible ? Name : $"{Schema}.{Name}";
}
