using Identity.PhcHasher;

namespace SampleWebApp;

/// <summary>What a page may say about a stored hash: how it was made, and never its salt or digest.</summary>
public sealed record StoredFormat(string Algorithm, string Details, bool IsCurrent)
{
    public static StoredFormat Of(HashInfo info)
    {
        var details = info.Parameters.Select(parameter => $"{parameter.Key}={parameter.Value}");
        if (info.Format is { } format && info.Algorithm?.StartsWith(format, StringComparison.Ordinal) != true)
        {
            details = details.Prepend(format);
        }

        return new(info.Algorithm ?? "unreadable", string.Join(", ", details), info.Verdict == PasswordVerdict.Valid);
    }
}
