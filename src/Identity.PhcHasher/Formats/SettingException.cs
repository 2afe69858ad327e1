namespace Identity.PhcHasher.Formats;

/// <summary>A bad setting. The message starts with its key, gives the fix, and never shows a secret.</summary>
internal sealed class SettingException(string message) : Exception(message)
{
    public static T InRange<T>(string key, T value, T minimum, T maximum)
        where T : IComparable<T> =>
        value.CompareTo(minimum) >= 0 && value.CompareTo(maximum) <= 0
            ? value
            : throw new SettingException(FormattableString.Invariant($"{key} is {value}. Use {minimum} to {maximum}."));

    /// <summary>Reports a bad setting and goes on, so that one start-up shows them all.</summary>
    public static T? Collect<T>(Action<string> report, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SettingException error)
        {
            report(error.Message);
            return default;
        }
    }
}
