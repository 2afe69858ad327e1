using System.Text.Encodings.Web;
using System.Text.Json;

namespace Identity.PhcHasher.Cli.Journaling;

/// <summary>A journal is JSON Lines in UTF-8: a <see cref="JournalHeader"/>, then entries.</summary>
internal static class JournalLine
{
    /// <summary>What every journal starts with.</summary>
    public const string Start = """{"phcJournal":""";

    private static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static void Write<T>(Stream stream, T value)
    {
        JsonSerializer.Serialize(stream, value, Style);
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Null if the line is not such a value.</summary>
    public static T? Read<T>(string line)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(line, Style);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
