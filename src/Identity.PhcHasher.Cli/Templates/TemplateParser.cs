using System.Text;

namespace Identity.PhcHasher.Cli.Templates;

/// <summary>Splits a template into parts. Errors quote no literal text or argument, which may be a secret.</summary>
internal sealed class TemplateParser(string text, TemplateKeys keys)
{
    private int _index;

    private char? Next => _index < text.Length ? text[_index] : null;

    public IEnumerable<TemplatePart> Parts()
    {
        while (Next is { } next)
        {
            yield return next switch
            {
                '[' => Placeholder(),
                ']' => throw new TemplateException(
                    $@"The ']' at position {_index + 1} closes nothing: write \] for the character itself."),
                _ => TemplatePart.OfText(ReadUntil("[]")),
            };
        }
    }

    private TemplatePart Placeholder()
    {
        var opening = ++_index;
        var key = ReadName("[]|");
        List<(Token Name, string? Argument)> pipes = [];
        while (Take('|'))
        {
            pipes.Add((ReadName("[]|:"), Take(':') ? ReadUntil("[]|") : null));
        }

        if (!Take(']'))
        {
            throw new TemplateException(
                $@"The '[' at position {opening} is not closed: add ']', or write \[ for the character itself.");
        }

        return keys.Find(key, hasDefault: pipes.Exists(pipe => pipe.Name.Text.Length == 0)) with
        {
            Pipes = [.. pipes.Select(pipe => (pipe.Name, Pipes.Create(pipe.Name, pipe.Argument)))],
        };
    }

    private Token ReadName(string stops)
    {
        var position = _index + 1;
        return new(ReadUntil(stops).Trim(), position);
    }

    private string ReadUntil(string stops)
    {
        var read = new StringBuilder();
        for (; Next is { } next && !stops.Contains(next, StringComparison.Ordinal); _index++)
        {
            read.Append(next == '\\' ? Escaped() : next);
        }

        return read.ToString();
    }

    private char Escaped()
    {
        _index++;
        return Next switch
        {
            't' => '\t',
            'n' => '\n',
            '[' or ']' or '|' or '\\' => text[_index],
            _ => throw new TemplateException(
                $@"The backslash at position {_index} escapes nothing: write \\ for the character itself."),
        };
    }

    private bool Take(char expected)
    {
        var found = Next == expected;
        _index += found ? 1 : 0;
        return found;
    }
}
