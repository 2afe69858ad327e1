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
    public string? RowKey { get; private init; }

    public IReadOnlyList<(Token Name, Pipe Apply)> Pipes { get; init; } = [];

    public static TemplatePart OfText(string text) => new(KeySource.Literal, _ => text);

    public static TemplatePart OfRow(string key) => new(KeySource.Row, row => row(key)) { RowKey = key };

    public string Render(Func<string, string?> row)
    {
        var value = new PipeValue(Read(row) ?? "");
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
