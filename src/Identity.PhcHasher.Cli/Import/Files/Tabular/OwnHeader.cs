using System.Text.RegularExpressions;
using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Templates;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>With <c>--columns</c>, a file may still have a header, in other words or in another language.</summary>
internal static partial class OwnHeader
{
    /// <param name="first">The first row.</param>
    /// <param name="given">The names on the command line.</param>
    /// <exception cref="ToolException">It could be either.</exception>
    public static bool Is(CsvRecord first, string[] given)
    {
        var cells = HeaderFinder.NamesIn(first).Zip(given, (text, name) => (Text: text, Name: name))
            .Where(cell => cell.Text is not ("" or "NULL" or "null" or @"\N")).ToList();
        if (cells.Exists(cell => HeaderFinder.LooksLikeData(cell.Text)))
        {
            return false;
        }

        // Somebody called "user" or "login" may well have the password "password".
        var names = cells.Select(cell => (Text: TemplateKeys.Fold(cell.Text), Name: TemplateKeys.Fold(cell.Name)))
            .Where(cell => ColumnNames.IsKnown(cell.Text) || cell.Text == cell.Name).Select(cell => cell.Text).ToList();
        var namesUser = names.Exists(name => ColumnNames.IdentifiesUser(name) && name is not ("user" or "login"));
        if (names.Count > 2 || (namesUser && (names.Count > 1 || cells.Count == 1)))
        {
            return true;
        }

        var hasWordAsEmailOrHash = cells.Exists(cell => ColumnNames.FieldOf(cell.Name) == UserField.Email
            ? !cell.Text.Contains('@')
            : TemplateKeys.Fold(cell.Name).Contains("hash") && cell.Text.All(char.IsLetter));
        return names.Count > 1 || namesUser || hasWordAsEmailOrHash
            || cells.Count(cell => Label().IsMatch(TemplateKeys.Fold(cell.Text))) > 1
            ? throw new ToolException(
                $"Line {first.Line} could be a header or a user. If it is a header, remove it, or use --map in place "
                + "of --columns. If it is a user, add a header above it.")
            : false;
    }

    [GeneratedRegex(@"\A(?:user|usr|account|acct|login|member|name|pass|word|pwd?|secret|hash)+\z")]
    private static partial Regex Label();
}
