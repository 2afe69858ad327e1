using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Identity.PhcHasher.Cli.Tests.Databases;

/// <summary>Reads T-SQL with Microsoft's parser for SQL Server 2016, and adds rules that it leaves out.</summary>
internal sealed class TSql : TSqlFragmentVisitor
{
    private readonly HashSet<string> _variables = [];

    /// <summary>Asserts that the text parses, and uses exactly these parameters.</summary>
    public static IList<TSqlStatement> Check(string sql, params IEnumerable<string> parameters)
    {
        var script = new TSql130Parser(initialQuotedIdentifiers: true).Parse(new StringReader(sql), out var errors);
        Assert.Empty(errors.Select(error => $"{error.Message} in {sql}"));
        var rules = new TSql();
        script.Accept(rules);
        Assert.Equal(parameters.Order(), rules._variables.Order());
        Assert.InRange(rules._variables.Count, 0, 2098);
        return ((TSqlScript)script).Batches.Single().Statements;
    }

    public override void Visit(VariableReference node) => _variables.Add(node.Name);

    public override void Visit(QuerySpecification node)
    {
        var names = node.SelectElements.OfType<SelectScalarExpression>()
            .Select(column => column.ColumnName?.Value ?? NameOf(column.Expression)).ToList();
        foreach (var name in node.OrderByClause?.OrderByElements.Select(element => NameOf(element.Expression)) ?? [])
        {
            Assert.True(
                names.Count(other => name.Equals(other, StringComparison.OrdinalIgnoreCase)) <= 1,
                $"Error 209: ambiguous column name '{name}'.");
        }
    }

    private static string NameOf(ScalarExpression expression) =>
        (expression as ColumnReferenceExpression)?.MultiPartIdentifier.Identifiers[^1].Value ?? "";
}
