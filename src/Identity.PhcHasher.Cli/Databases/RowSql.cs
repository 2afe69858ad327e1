namespace Identity.PhcHasher.Cli.Databases;

/// <summary>Every statement that reads or changes users' hashes.</summary>
/// <param name="Dialect">The database.</param>
/// <param name="Table">The table.</param>
/// <param name="Key">The column that orders rows and finds them again: the id, or the database's own row key.</param>
internal sealed record RowSql(SqlDialect Dialect, UserTable Table, ColumnFacts Key)
{
    public string Count => $"SELECT COUNT(*) FROM {From}";

    public string All => $"SELECT {KeyName}, {Dialect.Quote(Table.Id.Name)}, {HashName} FROM {From}";

    public string WithoutKey => $"{All} WHERE {KeyName} IS NULL";

    public string HashOfRow => $"SELECT {HashName} FROM {From} WHERE {KeyName} = @key";

    private string From => Table.Facts.Sql;

    private string KeyName => Dialect.Quote(Key.Name);

    private string HashName => Dialect.Quote(Table.Hash.Name);

    /// <summary>The key that ends the next page, if a whole page is left.</summary>
    public string PageEnd(bool isFirst, int size) =>
        Dialect.Limit($"SELECT {KeyName} FROM {From} WHERE {After(isFirst)} ORDER BY {KeyName}", 1, skip: size - 1);

    /// <summary>A range and not a count of rows, so that no page ends between two rows of the same key.</summary>
    public string Page(bool isFirst, bool isLast) =>
        $"{All} WHERE {After(isFirst)}{(isLast ? "" : $" AND {KeyName} <= @end")} ORDER BY {KeyName}";

    public string Swap(ColumnFacts? stamp) =>
        $"UPDATE {From} SET {HashName} = @new{(stamp is null ? "" : $", {Dialect.Quote(stamp.Name)} = @stamp")} "
        + $"WHERE {KeyName} = @key AND {Dialect.HoldsExactly(Table.Hash, "@old")}";

    private string After(bool isFirst) => isFirst ? $"{KeyName} IS NOT NULL" : $"{KeyName} > @after";
}
