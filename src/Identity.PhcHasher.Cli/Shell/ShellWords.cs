namespace Identity.PhcHasher.Cli.Shell;

/// <summary>Writes arguments so that a POSIX shell passes each on unchanged, whoever chose its text.</summary>
internal static class ShellWords
{
    public static string Join(params IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    // A backslash before the quote would do for sh, but in PowerShell the rest of the word would then be code.
    private static string Quote(string word) =>
        word.Length > 0 && word.All(IsPlain) ? word : $"'{word.Replace("'", "'\"'\"'")}'";

    private static bool IsPlain(char character) =>
        char.IsAsciiLetterOrDigit(character) || character is '_' or '-' or '.' or '/';
}
