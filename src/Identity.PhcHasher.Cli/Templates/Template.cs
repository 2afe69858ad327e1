namespace Identity.PhcHasher.Cli.Templates;

/// <summary>Text with placeholders such as <c>[key|:default|pipe:arguments]</c>. Safe to share among threads.</summary>
internal sealed class Template
{
    private readonly TemplatePart[] _parts;

    private Template(TemplatePart[] parts) => _parts = parts;

    /// <summary>The row's keys that it reads, spelled as the row spells them.</summary>
    public IEnumerable<string> Keys => _parts.SelectMany(part => part.RowKeys).Distinct();

    /// <summary>Whether its output may hold a value of the environment, and so a secret.</summary>
    public bool ReadsEnvironment => _parts.Any(part => part.Source == KeySource.Environment);

    /// <summary>Whether the same row always gives the same text.</summary>
    public bool IsRepeatable => _parts.All(part => part.Source != KeySource.Generated);

    /// <param name="text">The template.</param>
    /// <param name="keys">The keys that rows have. They win over built-in keys of the same name.</param>
    /// <param name="environment">Gives a variable's value; by default the process's.</param>
    /// <param name="time">The clock of <c>ts</c> and <c>now</c>; by default the system's.</param>
    /// <param name="isBinary">Whether a key's values stand for bytes, written as <c>0x</c> and hex digits.</param>
    /// <exception cref="TemplateException">It is not valid, or names an unknown key or pipe.</exception>
    public static Template Parse(
        string text,
        IReadOnlyCollection<string> keys,
        Func<string, string?>? environment = null,
        TimeProvider? time = null,
        Func<string, bool>? isBinary = null)
    {
        var known = new TemplateKeys(
            keys, environment ?? Environment.GetEnvironmentVariable, time ?? TimeProvider.System);
        return new([.. new TemplateParser(text, known).Parts()
            .Select(part => part with { IsBinary = part.RowKeys is [var key] && isBinary?.Invoke(key) == true })]);
    }

    /// <summary>The template that gives one key's value as it is, whatever characters its name has.</summary>
    public static Template OfKey(string key) => new([TemplatePart.OfRow(key)]);

    /// <summary>The template that computes its text from these keys. A null key gives a null value.</summary>
    public static Template OfKeys(string?[] keys, Func<string?[], string?> join) => new(
    [
        new(KeySource.Row, row => join(Array.ConvertAll(keys, key => key is null ? null : row(key))))
        {
            RowKeys = [.. keys.OfType<string>()],
        },
    ]);

    /// <param name="row">Gives the value of one of <see cref="Keys"/>; null counts as empty.</param>
    /// <exception cref="TemplateException">A value does not suit its pipe.</exception>
    public string Render(Func<string, string?> row) =>
        _parts is [var only] ? only.Render(row) : string.Concat(_parts.Select(part => part.Render(row)));
}
