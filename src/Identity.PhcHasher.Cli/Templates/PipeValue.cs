using System.Text;
using System.Text.Unicode;

namespace Identity.PhcHasher.Cli.Templates;

internal delegate PipeValue Pipe(PipeValue value);

/// <summary>What flows between pipes: text, or after a decoder, bytes. Each stands for the other as UTF-8.</summary>
internal readonly struct PipeValue
{
    private readonly string? _text;
    private readonly byte[]? _bytes;

    public PipeValue(string text) => _text = text;

    public PipeValue(byte[] bytes) => _bytes = bytes;

    /// <summary>A binary column's value, which as text is hex.</summary>
    public PipeValue(string text, byte[] bytes) => (_text, _bytes) = (text, bytes);

    public bool IsBytes => _bytes is not null;

    public bool IsEmpty => (_bytes?.Length ?? _text!.Length) == 0;

    public byte[] Bytes => _bytes ?? Encoding.UTF8.GetBytes(_text!);

    public string Text => _text ?? (Utf8.IsValid(_bytes)
        ? Encoding.UTF8.GetString(_bytes!)
        : throw new TemplateException("has bytes that are not UTF-8 text: encode them with hex, b64 or base64"));
}
