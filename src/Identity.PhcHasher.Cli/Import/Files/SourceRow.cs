namespace Identity.PhcHasher.Cli.Import;

/// <summary>One user as the file has it.</summary>
/// <param name="Line">The line on which it starts.</param>
/// <param name="Get">Gives a column's value, or null. For a damaged row it throws <see cref="RowException"/>.</param>
internal sealed record SourceRow(long Line, Func<string, string?> Get)
{
    public static SourceRow Damaged(long line, string reason) => new(line, _ => throw new RowException(reason));
}
