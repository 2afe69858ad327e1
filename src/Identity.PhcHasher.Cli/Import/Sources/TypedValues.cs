using System.Globalization;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Writes the values of databases and workbooks as text that has one meaning.</summary>
internal static class TypedValues
{
    public static string TextOf(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        DateTime moment => moment.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        DateTimeOffset moment => moment.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
