using System.Text.Json;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Cli.Shell;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Applies the mapping to a row. Each step throws <see cref="RowException"/> to refuse the row.</summary>
internal sealed partial class UserReader(
    UserMapping mapping, IdentityTable table, UserSet users, PasswordIntake passwords)
{
    private static readonly UpperInvariantLookupNormalizer Normalizer = new();

    public AccessReader Access { get; } = new(mapping);

    /// <summary>False if the environment, and so perhaps a secret, has a part in names or emails.</summary>
    public bool MayShowNames { get; } =
        !mapping.SourcesOf(UserField.Name, UserField.Email).Any(source => source.Template.ReadsEnvironment);

    public static string Normalize(string name)
    {
        try
        {
            return Normalizer.NormalizeName(name);
        }
        catch (ArgumentException)
        {
            throw new RowException("its name or email is not valid Unicode");
        }
    }

    public UserNames ReadNames(SourceRow row)
    {
        var email = Text(UserField.Email, row) is { } text && (text.Contains('@') || !Placeholder().IsMatch(text))
            ? text
            : null;
        var name = Text(UserField.Name, row);
        if (name is null && email?.Contains('@') == false)
        {
            throw new RowException("it has no user name, and what stands for its email has no @");
        }

        name ??= email ?? mapping.FallbackNames.Select(column => Checked(row.Get(column), UserField.Name))
            .FirstOrDefault(fallback => fallback is not null)
            ?? throw new RowException("it has neither a user name nor an email");
        if (name.Contains('$') && HashShape.Matches(name))
        {
            throw new RowException("its user name looks like a hash: are the columns in the header's order?");
        }

        if (name is ['\'', _, .., '\''])
        {
            throw new RowException("its user name is in single quotes, as in SQL");
        }

        return new(name, Normalize(name), email, email is null ? null : Normalize(email));
    }

    /// <summary>Sets the user's names and id.</summary>
    public void Identify(Candidate user)
    {
        user.Names = ReadNames(user.Row);
        user.Id = mapping[UserField.Id] is null ? null : table.Keys.Parse(Text(UserField.Id, user.Row));
    }

    /// <summary>Sets whether and how the user may sign in.</summary>
    public void ReadAccess(Candidate user)
    {
        user.IsConfirmed = Flags.Read(Blanks.Trim(Raw(UserField.Confirmed, user.Row)), "confirmed");
        user.Access = Access.Read(user.Row);

        // A lockout alone is not enough: UserManager.CheckPasswordAsync, which many APIs sign in with, ignores it.
        user.Secret = user.Access.IsDisabled ? default : ReadPassword(user.Row);
        if (PasswordMarks.IsLocked(user.Secret.Hash) && user.Secret.Hash != user.Secret.Plaintext)
        {
            (user.Access, user.Secret) = (Import.Access.Barred, default);
        }
    }

    /// <summary>Null if the user has none. Neither value is trimmed, since spaces count in a password.</summary>
    public (string? Hash, string? Plaintext) ReadPassword(SourceRow row)
    {
        var (hash, plaintext) = ReadUnchecked(row);
        var isExternal = hash?.StartsWith(MapArguments.External, StringComparison.Ordinal) == true;
        if (isExternal || (hash is null && plaintext is null))
        {
            return (hash, null);
        }

        if (Flags.Read(Blanks.Trim(Raw(UserField.Passwordless, row)), "passwordless"))
        {
            return default;
        }

        if (mapping.NotPlaintext is { } test && test.Holds(row) && WouldBeHashed(hash, plaintext))
        {
            throw new RowException($"its {test.Column} shows that the value is not a password in the clear");
        }

        if (plaintext is not null && Damage().IsMatch(plaintext))
        {
            throw Damaged(UserField.Plaintext);
        }

        if (plaintext is ['{' or '[', ..] && mapping[UserField.Plaintext]!.Columns.Any(users.NestedColumns.Contains))
        {
            throw Nested(UserField.Plaintext);
        }

        if (plaintext is not null && Placeholder().IsMatch(plaintext))
        {
            throw new RowException("its plaintext looks like a placeholder for a missing or hidden password");
        }

        if (IsPadded(plaintext) && (IsPadded(Raw(UserField.Name, row)) || IsPadded(Raw(UserField.Email, row))))
        {
            throw new RowException(
                "there are spaces around its name and its password: if they are padding, "
                + "use --map 'plaintext=[COLUMN|trim]'");
        }

        return PasswordMarks.IsNone(hash) ? (null, hash == plaintext ? null : plaintext) : (hash, plaintext);
    }

    /// <summary>What the mapping gives, whether or not it is a password that may be imported.</summary>
    public (string? Hash, string? Plaintext) ReadUnchecked(SourceRow row) =>
        (Secret(UserField.Hash, row), Secret(UserField.Plaintext, row));

    private static bool IsPadded(string? text) => text is not null && Blanks.Trim(text) != text;

    private static bool IsCount(string? text) => text is { Length: < 10 } && text.All(char.IsAsciiDigit);

    private static string? Checked(string? raw, UserField field) => Blanks.Trim(OnlyItem(raw)) switch
    {
        "" => null,
        var text when HasControl(text) =>
            throw new RowException($"its {Terminal.NameOf(field)} has a line break or another control character"),
        var text when IsJson(text) => throw Nested(field),
        var text when Damage().IsMatch(text) => throw Damaged(field),
        var text => text,
    };

    // Exports of directories put every value in a list.
    private static string? OnlyItem(string? text) =>
        text is ['[', ..] && OneItem().IsMatch(text) && IsJson(text)
            ? JsonElement.Parse(text).EnumerateArray().Select(item => item.GetString()).FirstOrDefault()
            : text;

    private static bool HasControl(ReadOnlySpan<char> text) =>
        text.ContainsAnyInRange('\0', '\u001F') || text.ContainsAnyInRange('\u007F', '\u009F');

    // It may hold the hash too. In a table's cell it is text, so the text is what counts.
    private static bool IsJson(string text)
    {
        try
        {
            return text is ['{', .., '}'] or ['[', '"' or '{' or ']' or ' ' or '\n' or '\r', ..]
                && JsonElement.Parse(text).ValueKind != default;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static RowException Nested(UserField field) =>
        new($"its {Terminal.NameOf(field)} is a JSON object or list: map one of its members");

    private static RowException Damaged(UserField field) => new(
        $"its {Terminal.NameOf(field)} was damaged before the import, by a wrong encoding or by a spreadsheet");

    // No escape of half a surrogate pair, which has no text.
    [GeneratedRegex("""\A\[\s*(?:"(?:[^"\\]|\\(?!u[dD][89a-fA-F]).)*"\s*)?\]\z""")]
    private static partial Regex OneItem();

    // The replacement character, a long number that a spreadsheet has rounded, or a formula's error.
    [GeneratedRegex(@"\uFFFD|\A[0-9][.,][0-9]+E\+[0-9]{2}\z|\A#(?:NAME\?|VALUE!|REF!|N/A)\z")]
    private static partial Regex Damage();

    // Hashed, one of these would be a password that opens many accounts.
    [GeneratedRegex(
        @"\A\s*(?:[*•-]+|[<(\[]?(?:null|none|nil|nan|n/a|undefined|false|redacted|hidden|not cached)[>)\]]?"
        + @"|\{\}|\[\])\s*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Placeholder();

    private bool WouldBeHashed(string? hash, string? plaintext) =>
        plaintext is not null && (hash is null || hash == plaintext) && !passwords.LooksHashed(plaintext);

    private string? Raw(UserField field, SourceRow row) => mapping[field]?.Read(row);

    private string? Text(UserField field, SourceRow row) => Checked(Raw(field, row), field);

    // Of a user without a password a template would leave only its own text, and perhaps an iteration count.
    private string? Secret(UserField field, SourceRow row)
    {
        if (mapping[field] is not { } source)
        {
            return null;
        }

        var values = source.IsDetected ? [] : Array.ConvertAll(source.Columns, column => Blanks.Trim(row.Get(column)));
        var isAbsent = values.Contains("")
            && Array.TrueForAll(values, value => value == "" || (field == UserField.Hash && IsCount(value)));
        var text = isAbsent && !source.MayBeExternal ? "" : source.Read(row);
        text = field == UserField.Hash ? OnlyItem(text) : text;
        return Blanks.IsBlank(text) ? null : text;
    }
}
