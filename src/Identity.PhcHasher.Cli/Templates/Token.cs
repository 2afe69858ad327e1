namespace Identity.PhcHasher.Cli.Templates;

/// <summary>A key's or pipe's name, and where it starts in the template, counted from 1.</summary>
internal readonly record struct Token(string Text, int Position)
{
    public override string ToString() => $"'{Text}' at position {Position}";
}
