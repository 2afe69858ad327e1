using System.Data.Common;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>A condition that a column has one of some values, with its parameters.</summary>
internal sealed record ValueList(string Condition, DbParameter[] Parameters)
{
    // SQLite binds many parameters slowly.
    private const int MostValues = 100;

    /// <summary>As many conditions as it takes to cover the values.</summary>
    public static IEnumerable<ValueList> Of(SqlDialect dialect, ColumnFacts column, IEnumerable<object> values) =>
        values.Chunk(MostValues).Select(chunk =>
        {
            DbParameter[] parameters = [.. chunk.Select((value, i) => dialect.Parameter($"@v{i}", value, column))];
            var operands = parameters.Select(parameter => dialect.Operand(parameter.ParameterName, column));
            return new ValueList($"{dialect.Quote(column.Name)} IN ({string.Join(", ", operands)})", parameters);
        });
}
