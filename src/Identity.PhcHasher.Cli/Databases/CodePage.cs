using System.Text;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>
/// The character set of a SQL Server char, varchar or text column. The server stores any other character as a similar
/// one or as a question mark, and reports no error.
/// </summary>
internal sealed record CodePage(int Number, string Collation)
{
    public bool CanHold(string text)
    {
        if (Ascii.IsValid(text))
        {
            return true;
        }

        var encoding = Number == Encoding.UTF8.CodePage
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(Number);
        return encoding?.GetString(encoding.GetBytes(text)) == text;
    }
}
