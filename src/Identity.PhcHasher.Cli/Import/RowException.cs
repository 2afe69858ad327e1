namespace Identity.PhcHasher.Cli.Import;

/// <summary>Refuses one row, and the import goes on. The reason is reported, so it holds none of the row.</summary>
internal sealed class RowException(string reason) : Exception(reason);
