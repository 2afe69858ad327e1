using System.Text.Json;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Walks JSON of any size through a fixed buffer. Errors give a line and never quote the text.</summary>
/// <param name="utf8">The text.</param>
/// <param name="fileLength">A small file gets a small buffer. None of its bytes becomes more than three.</param>
internal sealed class JsonCursor(Stream utf8, long fileLength)
{
    private const int Window = SourceText.LongestRecord;

    private readonly byte[] _buffer = new byte[Math.Min(4 * Window, (3 * fileLength) + 1)];
    private int _start;
    private int _end;
    private bool _atEnd;
    private long _lineAtStart = 1;

    private JsonReaderState _state = new(new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    });

    /// <summary>The line of the token that was last read or looked at.</summary>
    public long Line { get; private set; } = 1;

    /// <summary>The last property name that was read.</summary>
    public string Name { get; private set; } = "";

    /// <summary>The next token's type, without moving; <see cref="JsonTokenType.None"/> at the end.</summary>
    public JsonTokenType Peek() => Start(out _);

    public JsonTokenType Read()
    {
        var token = Start(out var reader);
        Name = token == JsonTokenType.PropertyName ? System.Text.Encoding.UTF8.GetString(reader.ValueSpan) : Name;
        MovePast(reader);
        return token;
    }

    /// <summary>Reads the next value if it is small enough to be one user and is accepted; otherwise stays.</summary>
    public JsonElement? ReadValueIf(Func<JsonElement, bool> accept)
    {
        Start(out var reader);
        try
        {
            if (!JsonElement.TryParseValue(ref reader, out var value) || !accept(value.Value))
            {
                return null;
            }

            MovePast(reader);
            return value;
        }
        catch (JsonException error)
        {
            throw Broken(error);
        }
    }

    public void SkipValue()
    {
        var depth = 0;
        do
        {
            depth += Read() switch
            {
                JsonTokenType.StartObject or JsonTokenType.StartArray => 1,
                JsonTokenType.EndObject or JsonTokenType.EndArray => -1,
                _ => 0,
            };
        }
        while (depth > 0);
    }

    private static ToolException Broken(JsonException error) =>
        new($"The JSON is invalid or breaks off at line {error.LineNumber + 1}: fix it, or export it again.");

    private JsonTokenType Start(out Utf8JsonReader reader)
    {
        Fill();
        var unread = _buffer.AsSpan(_start, Math.Min(Window, _end - _start));
        reader = new(unread, isFinalBlock: _atEnd && _start + unread.Length == _end, _state);
        try
        {
            if (!reader.Read())
            {
                return reader.IsFinalBlock
                    ? JsonTokenType.None
                    : throw new ToolException($"The JSON has a value of over a megabyte at line {_lineAtStart}.");
            }
        }
        catch (JsonException error)
        {
            throw Broken(error);
        }

        Line = _lineAtStart + unread[..(int)reader.TokenStartIndex].Count((byte)'\n');
        return reader.TokenType;
    }

    private void MovePast(Utf8JsonReader reader)
    {
        _lineAtStart += _buffer.AsSpan(_start, (int)reader.BytesConsumed).Count((byte)'\n');
        _start += (int)reader.BytesConsumed;
        _state = reader.CurrentState;
    }

    private void Fill()
    {
        if (_atEnd || _end - _start >= Window)
        {
            return;
        }

        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        _end += utf8.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
        _atEnd = _end < _buffer.Length;
    }
}
