using System.Text;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The LDIF (RFC 2849) of slapcat, ldapsearch or ldifde. Attributes are columns.</summary>
internal sealed partial class LdifFile(SourceText text) : UserSource
{
    private readonly OrderedDictionary<string, bool> _attributes = new(StringComparer.OrdinalIgnoreCase);

    public override string Kind => "ldif";

    public override IReadOnlyCollection<string> Columns => _attributes.Keys;

    public override Producer Producer => KnownProducers.Ldap;

    public static UserSource? TryOpen(SourceText text, string start) =>
        Opening().IsMatch(start) ? new LdifFile(text) : null;

    public override IEnumerable<SourceRow> Read()
    {
        foreach (var entry in Entries())
        {
            if (!entry.Has("dn") && !entry.IsUser && entry.Damage is null)
            {
                RequireWholeResult(entry);
            }
            else if (entry.Damage is null && !entry.IsUser)
            {
                Skip("entries that are not people");
            }
            else
            {
                Learn(entry);
                yield return entry.Damage is { } damage
                    ? SourceRow.Damaged(entry.Line, damage)
                    : new(entry.Line, entry.Get);
            }
        }
    }

    // After the entries, ldapsearch says whether the server sent all of them.
    private static void RequireWholeResult(LdifEntry entry)
    {
        if (entry.Get("result") is [not '0', ..])
        {
            throw new ToolException(
                $"The search ended with an error (see line {entry.Line}), such as a size limit, so users are missing: "
                + "export again with slapcat, or in pages.");
        }
    }

    [GeneratedRegex(
        @"\A(?>#[^\r\n]*(?:\r?\n [^\r\n]*)*|\s+|version: *1)*dn::? *[A-Za-z0-9][^\r\n:]*[\r\n]+(?: |#|[\w;-]+:)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Opening();

    private void Learn(LdifEntry entry)
    {
        foreach (var attribute in IsSurvey ? entry.Attributes : [])
        {
            _attributes.TryAdd(attribute, true);
            if (entry.CountOf(attribute) > 1 && ColumnNames.IsKnown(attribute))
            {
                Note($"where an entry has several values of '{attribute}', only the first is imported.");
            }
        }
    }

    private IEnumerable<LdifEntry> Entries()
    {
        LdifEntry? entry = null;
        foreach (var (number, line) in UnfoldedLines().Where(line => !line.Text.StartsWith('#')))
        {
            // Where the empty line between two entries is lost, they must not become one user.
            if (entry is not null && (line.Length == 0 || line.StartsWith("dn:", StringComparison.OrdinalIgnoreCase)))
            {
                yield return entry;
                entry = null;
            }

            if (line.Length > 0)
            {
                (entry ??= new(number)).Add(line);
            }
        }

        if (entry is not null)
        {
            yield return entry;
        }
    }

    private IEnumerable<(long Number, string Text)> UnfoldedLines()
    {
        var (start, whole) = (0L, new StringBuilder());
        foreach (var (number, line) in text.ReadAllLines().Append((0, "")))
        {
            if (line.StartsWith(' ') && whole.Length > 0 && !Blanks.IsBlank(line))
            {
                // A photo may be longer. The rest is dropped, and reading the value then refuses the entry.
                whole.Append(whole.Length < SourceText.LongestRecord ? line.AsSpan(1) : []);
                continue;
            }

            yield return (start, whole.ToString());
            start = number;
            whole.Clear().Append(Blanks.IsBlank(line) ? "" : line.TrimStart('\uFEFF'));
        }
    }
}
