namespace Identity.PhcHasher.Cli.Templates;

internal enum KeySource
{
    Literal,
    Row,
    Environment,
    Generated,
}

/// <summary>A run of literal text, or one placeholder with its pipes.</summary>
internal sealed record TemplatePart(KeySource Source, Func<Func<string, string?>, string?> Read)
{
    public string[] RowKeys { get; init; } = [];

    /// <summary>Whether the text is <c>0x</c> and hex digits, which pipes take as the bytes that they spell.</summary>
    public bool IsBinary { get; init; }

    public IReadOnlyList<(Token Name, Pipe Apply)> Pipes { get; init; } = [];

    public static TemplatePart OfText(string text) => new(KeySource.Literal, _ => text);

    public static TemplatePart OfRow(string key) => new(KeySource.Row, row => row(key)) { RowKeys = [key] };

    public string Render(Func<string, string?> row)
    {
        var text = Read(row) ?? "";
        var value = IsBinary && text is ['0', 'x', .. var digits]
            ? new PipeValue(text, Convert.FromHexString(digits))
            : new PipeValue(text);
        for (var i = 0; i < Pipes.Count; i++)
        {
            try
            {
                value = Pipes[i].Apply(value);
                value = i == Pipes.Count - 1 ? new(value.Text) : value;
            }
            catch (TemplateException error)
            {
                throw new TemplateException($"The pipe {Pipes[i].Name} {error.Message}.");
            }
        }

        return value.Text;
    }
}
