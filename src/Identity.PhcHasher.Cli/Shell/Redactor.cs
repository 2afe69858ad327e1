using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Shell;

/// <summary>Makes other programs' errors safe to print: drivers and servers quote what they were given.</summary>
internal sealed partial class Redactor
{
    private readonly Dictionary<string, string> _labels = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>From now on the value is shown as its label.</summary>
    public void Hide(string value, string label)
    {
        if (!string.IsNullOrWhiteSpace(value))
        {
            _labels.TryAdd(value, label);
        }
    }

    /// <summary>The first line of the message, without hidden values and without what looks like a hash.</summary>
    public string Describe(Exception error)
    {
        var message = error.Message;
        if (error.GetBaseException() is var cause && !message.Contains(cause.Message, StringComparison.Ordinal))
        {
            message = $"{message.TrimEnd('.')}: {cause.Message}";
        }

        if (_labels.Count > 0)
        {
            // What follows an equals sign goes too, since a server may have cut the value that it quotes.
            var values = string.Join('|', _labels.Keys.OrderByDescending(value => value.Length).Select(Regex.Escape));
            message = Regex.Replace(
                message,
                $@"(?<![A-Za-z0-9])({values})(?![A-Za-z0-9])(\s*=\s*\S*)?",
                match => $"<{_labels.GetValueOrDefault(match.Groups[1].Value, "hidden")}>",
                RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
        }

        return HashLike().Replace(message.Split('\n')[0], "<hidden>").TrimEnd('.', ' ', '\r') + ".";
    }

    [GeneratedRegex("(?=[A-Za-z+/=$.,]{0,64}[0-9$])[A-Za-z0-9+/=$.,]{20,}")]
    private static partial Regex HashLike();
}
