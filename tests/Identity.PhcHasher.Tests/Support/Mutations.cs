namespace Identity.PhcHasher.Tests.Support;

internal static class Mutations
{
    private static readonly string[] Insertions =
    [
        "$", ":", "|", ",", "=", "{", "}", "\"", "\\", "\0", " ", "\n", "\ud800", "é", "-1", "0", "$wp", "U",
        "99999999999999999999", "4294967295", "2147483648", "1e400", "[[[[[[[[", "\\ud800", "{bcrypt}", "{CRYPT}",
    ];

    public static string Mutate(this Random random, string text)
    {
        var at = random.Next(text.Length + 1);
        var end = Math.Min(text.Length, at + random.Next(1, 9));
        return random.Next(6) switch
        {
            0 => text[..at],
            1 => text[..at] + text[end..],
            2 => text.Insert(at, random.Pick(Insertions)),
            3 => text[..at] + random.Pick(Insertions) + text[end..],
            4 => text.Insert(at, text[at..end]),
            _ => text[..at] + (char)random.Next(32, 127) + text[Math.Min(at + 1, text.Length)..],
        };
    }

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
