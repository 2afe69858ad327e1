using System.Buffers.Text;
using System.Text;
using System.Text.Unicode;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>One entry of an LDIF file. Values are decoded only when they are read, since some are not text.</summary>
internal sealed class LdifEntry(long line)
{
    private static readonly string[] SignsOfUser = ["uid", "sAMAccountName", "userPassword", "mail"];

    private static readonly string[] OtherClasses =
    [
        "group", "posixGroup", "groupOfNames", "groupOfUniqueNames", "domain", "organization", "organizationalUnit",
        "organizationalRole",
    ];

    // Only the first value of each is kept, since a group may have millions.
    private readonly Dictionary<string, (string First, int Count)> _values = new(StringComparer.OrdinalIgnoreCase);
    private bool _isPerson;
    private bool _isOther;
    private bool _cannotSignIn;

    public long Line { get; } = line;

    /// <summary>Why it must be refused; otherwise null.</summary>
    public string? Damage { get; private set; }

    public IEnumerable<string> Attributes => _values.Keys;

    public bool IsUser => !_cannotSignIn && (_isPerson || (!_isOther && SignsOfUser.Any(Has)));

    public bool Has(string attribute) => _values.ContainsKey(attribute);

    public int CountOf(string attribute) => _values.GetValueOrDefault(attribute).Count;

    public void Add(string line)
    {
        if (line.Split(':', 2) is not [var description, var value])
        {
            Damage ??= "it has a line that is not an attribute";
            return;
        }

        var name = description.Split(';')[0].Trim();
        _values[name] = _values.TryGetValue(name, out var known) ? (known.First, known.Count + 1) : (value, 1);
        if (Is(name, "changetype") && !Is(value.Trim(), "add"))
        {
            Damage = "it is a change to an entry, and not an entry";
        }
        else if (Is(name, "objectClass"))
        {
            _isPerson |= value.TrimEnd().EndsWith("person", StringComparison.OrdinalIgnoreCase);
            _isOther |= OtherClasses.Any(other => Is(value.Trim(), other));

            // Active Directory calls these persons too.
            _cannotSignIn |= Is(value.Trim(), "computer") || Is(value.Trim(), "contact");
        }
    }

    public string? Get(string attribute) => _values.GetValueOrDefault(attribute) switch
    {
        (null, _) => null,
        (_, > 1) when ColumnNames.HoldsPassword(attribute) => throw new RowException("it has more than one password"),
        ({ Length: >= SourceText.LongestRecord / 2 }, _) => throw new RowException($"its {attribute} is too long"),
        (['<', ..], _) => throw new RowException($"its {attribute} is in another file, which is not read"),
        ([':', .. var encoded], _) =>
            Base64.IsValid(encoded) && Convert.FromBase64String(encoded) is var bytes && Utf8.IsValid(bytes)
                ? Encoding.UTF8.GetString(bytes)
                : throw new RowException($"its {attribute} is not text in base64"),
        var (plain, _) => plain.TrimStart(' '),
    };

    private static bool Is(string text, string word) => text.Equals(word, StringComparison.OrdinalIgnoreCase);
}
