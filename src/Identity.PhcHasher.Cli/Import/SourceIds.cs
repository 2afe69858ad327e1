using Identity.PhcHasher.Cli.Templates;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The ids that the source gives a row. They tell users apart even if the table gets new ones.</summary>
internal sealed class SourceIds(ImportPlan plan)
{
    public string[] Columns { get; } = [.. plan.Users.Columns.Where(column => IsId(column, plan))];

    /// <summary>A trimmed value for each column; none if one is damaged.</summary>
    public string[] Of(SourceRow row)
    {
        try
        {
            return Array.ConvertAll(Columns, column => Blanks.Trim(row.Get(column)));
        }
        catch (RowException)
        {
            return [];
        }
    }

    private static bool IsId(string column, ImportPlan plan)
    {
        var isMapped = plan.Mapping[UserField.Id]?.Columns is [var mapped] && mapped == column;
        var declared = plan.Users.Producer.Rules.Where(rule => rule.Field == UserField.Id)
            .SelectMany(rule => rule.Columns).Select(TemplateKeys.Fold);
        return isMapped || ColumnNames.FieldOf(column) == UserField.Id || declared.Contains(TemplateKeys.Fold(column));
    }
}
