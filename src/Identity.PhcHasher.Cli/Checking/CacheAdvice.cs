using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Checking;

/// <summary>The tool cannot see an application's cache of users, which may save an old hash later.</summary>
internal static class CacheAdvice
{
    public const string Text =
        "If the application caches users, it may save their old hashes again. Restart it or flush that cache, and "
        + "then run 'phc audit' again. If you plan to remove a pepper key, do that last. There is no hurry.";

    public static void PrintLast(Terminal terminal)
    {
        // In a log of both streams, the buffered result would otherwise come after this line.
        terminal.Out.Flush();
        terminal.Note(Text);
    }
}
