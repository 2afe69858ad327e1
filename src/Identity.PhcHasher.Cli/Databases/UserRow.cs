using System.Globalization;
using System.Text;

namespace Identity.PhcHasher.Cli.Databases;

/// <summary>One row, with its values as the driver gave them, so that they compare equal when they go back.</summary>
/// <param name="Key">What finds the row again; null if nothing does.</param>
/// <param name="RawId">The id.</param>
/// <param name="RawHash">The hash.</param>
internal sealed record UserRow(object? Key, object? RawId, object? RawHash)
{
    public string? Id => RawId is byte[] bytes ? Convert.ToHexStringLower(bytes) : TextOf(RawId);

    public string? Hash => TextOf(RawHash);

    public static string? TextOf(object? value) => value switch
    {
        null or DBNull => null,
        byte[] bytes => Encoding.UTF8.GetString(bytes),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    // A record would print its hash.
    public override string ToString() => $"Row {Id}";
}
