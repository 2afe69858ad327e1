namespace Identity.PhcHasher.Cli.Databases;

/// <summary>Every statement that reads or changes users' hashes.</summary>
/// <param name="Dialect">The database.</param>
/// <param name="Table">The table.</param>
/// <param name="Key">The column that orders rows and finds them again: the id, or the database's own row key.</param>
internal sealed record RowSql(SqlDialect Dialect, UserTable Table, ColumnFacts Key)
{
    public string Count => $"SELECT COUNT(*) FROM {From}";

    // The key is often the id. SQL Server cannot order by a name that two columns of the result have (error 209).
    public string All =>
        $"SELECT {KeyName} AS phc_key, {Dialect.Quote(Table.Id.Name)} AS phc_id, {HashName} AS phc_hash FROM {From}";

    public string WithoutKey => Where($"{KeyName} IS NULL");

    private string From => $"{Table.Facts.Sql} AS u";

    private string KeyName => Dialect.Quote(Key.Name);

    private string HashName => Dialect.Quote(Table.Hash.Name);

    public string Where(string condition) => $"{All} WHERE {condition}";

    /// <summary>The key that ends the next page, if a whole page is left.</summary>
    public string PageEnd(bool isFirst, int size) =>
        Dialect.Limit($"SELECT {KeyName} FROM {From} WHERE {After(isFirst)} ORDER BY u.{KeyName}", 1, skip: size - 1);

    /// <summary>A range and not a count of rows, so that no page ends between two rows of the same key.</summary>
    public string Page(bool isFirst, bool isLast) =>
        $"{Where(After(isFirst))}{(isLast ? "" : $" AND {KeyIs("<=", "@end")}")} ORDER BY u.{KeyName}";

    /// <summary>Gives keys and stamps, and locks those rows.</summary>
    public string Stamps(ColumnFacts stamp, string condition) =>
        $"SELECT {KeyName}, {Dialect.Quote(stamp.Name)} FROM {From}{Dialect.LockHint} "
        + $"WHERE {condition}{Dialect.LockClause}";

    public string Swap(ColumnFacts? stamp) =>
        $"UPDATE {Table.Facts.Sql} SET {HashName} = @new"
        + (stamp is null ? "" : $", {Dialect.Quote(stamp.Name)} = @stamp")
        + $" WHERE {KeyIs("=", "@key")} AND {Dialect.HoldsExactly(Table.Hash, "@old")}";

    private string After(bool isFirst) => isFirst ? $"{KeyName} IS NOT NULL" : KeyIs(">", "@after");

    private string KeyIs(string comparison, string parameter) =>
        $"{KeyName} {comparison} {Dialect.Operand(parameter, Key)}";
}
