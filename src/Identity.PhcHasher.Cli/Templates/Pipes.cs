using System.Globalization;
using System.Text;

namespace Identity.PhcHasher.Cli.Templates;

/// <summary>Every pipe, by name.</summary>
internal static class Pipes
{
    private static readonly OrderedDictionary<string, Func<string?, Pipe>> Factories = new()
    {
        ["upper"] = Bare(value => new(value.Text.ToUpperInvariant())),
        ["lower"] = Bare(value => new(value.Text.ToLowerInvariant())),
        ["trim"] = Bare(value => new(value.Text.Trim())),
        ["slice"] = Slice,
        ["slug"] = Bare(value => new(Slug(value.Text))),
        ["prepend"] = argument => Surround(RequiredText(argument), ""),
        ["append"] = argument => Surround("", RequiredText(argument)),
        ["base"] = argument => NumberBasePipe.Create(Numbers(argument)),
        ["date"] = DatePipe.Create,
        ["serial_date"] = Bare(DatePipe.FromSerial),
        ["is"] = argument => IsOneOf(RequiredText(argument).Split(',', StringSplitOptions.TrimEntries)),
        ["hex"] = Bare(value => new(Convert.ToHexStringLower(value.Bytes))),
        ["hex_decode"] = Bare(Codecs.FromHex),
        ["b64"] = Bare(value => new(Convert.ToBase64String(value.Bytes).TrimEnd('='))),
        ["b64_decode"] = Bare(Codecs.FromBase64),
        ["base64"] = Bare(value => new(Convert.ToBase64String(value.Bytes))),
        ["base64_decode"] = Bare(Codecs.FromBase64),
        ["base64url"] = Bare(value => new(System.Buffers.Text.Base64Url.EncodeToString(value.Bytes))),
        ["base64url_decode"] = Bare(Codecs.FromBase64),
        ["uri"] = Bare(Codecs.ToUri),
        ["uri_decode"] = Bare(Codecs.FromUri),
    };

    public static IEnumerable<string> Names => Factories.Keys;

    /// <param name="name">Empty for a default.</param>
    /// <param name="argument">What follows the colon; null if there is no colon.</param>
    public static Pipe Create(Token name, string? argument)
    {
        if (name.Text.Length == 0 && argument is not null)
        {
            return value => value.IsEmpty ? new(argument) : value;
        }

        var factory = Factories.GetValueOrDefault(name.Text.ToLowerInvariant()) ?? throw new TemplateException(
            $"The pipe {name} is unknown: use one of {string.Join(", ", Names)}, or |:text for a default.");
        try
        {
            return factory(argument);
        }
        catch (TemplateException error)
        {
            throw new TemplateException($"The pipe {name} {error.Message}.");
        }
    }

    private static Func<string?, Pipe> Bare(Pipe pipe) =>
        argument => argument is null ? pipe : throw new TemplateException("takes no argument");

    private static string RequiredText(string? argument) =>
        argument ?? throw new TemplateException("needs its text after a colon");

    /// <summary>Empty unless every argument is a whole number.</summary>
    private static int[] Numbers(string? argument)
    {
        var fields = argument?.Split(',', ':') ?? [];
        var numbers = new int[fields.Length];
        return fields.Index()
            .All(each => int.TryParse(each.Item, CultureInfo.InvariantCulture, out numbers[each.Index]))
            ? numbers
            : [];
    }

    private static Pipe IsOneOf(string[] words) =>
        value => new(words.Contains(value.Text.Trim(), StringComparer.OrdinalIgnoreCase) ? "true" : "false");

    private static Pipe Surround(string before, string after) => value => value.IsBytes
        ? new([.. Encoding.UTF8.GetBytes(before), .. value.Bytes, .. Encoding.UTF8.GetBytes(after)])
        : new(before + value.Text + after);

    private static Pipe Slice(string? argument)
    {
        var (start, end) = Numbers(argument) switch
        {
            [var from] => (from, int.MaxValue),
            [var from, var to] => (from, to),
            _ => throw new TemplateException("needs a start and perhaps an end, as in slice:0,8"),
        };
        return value => value.IsBytes
            ? new(Cut(value.Bytes))
            : new(string.Concat(Cut([.. value.Text.EnumerateRunes()])));

        T[] Cut<T>(T[] items)
        {
            int Place(int index) => Math.Clamp(index < 0 ? items.Length + index : index, 0, items.Length);
            return items[Place(start)..Math.Max(Place(start), Place(end))];
        }
    }

    private static string Slug(string text)
    {
        // Going through runes replaces a lone surrogate, on which Normalize would throw.
        var letters = string.Concat(text.EnumerateRunes()).Normalize(NormalizationForm.FormKD).EnumerateRunes()
            .Where(rune => Rune.GetUnicodeCategory(rune) != UnicodeCategory.NonSpacingMark)
            .Select(rune => Rune.IsLetterOrDigit(rune) ? Rune.ToLowerInvariant(rune) : new Rune(' '));
        return string.Join('-', string.Concat(letters).Split(' ', StringSplitOptions.RemoveEmptyEntries)).Normalize();
    }
}
