namespace Identity.PhcHasher.Cli.Import;

internal static class ReadAhead
{
    /// <summary>Makes each item on another thread while the caller works on the one before.</summary>
    public static async IAsyncEnumerable<T> Of<T>(IEnumerable<T> items)
    {
        using var cursor = items.GetEnumerator();
        var next = Task.Run(cursor.MoveNext);
        try
        {
            while (await next)
            {
                var item = cursor.Current;
                next = Task.Run(cursor.MoveNext);
                yield return item;
            }
        }
        finally
        {
            // After a failure, the source must not be closed under the other thread.
            await ((Task)next).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
