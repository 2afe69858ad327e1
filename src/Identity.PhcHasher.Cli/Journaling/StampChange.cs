namespace Identity.PhcHasher.Cli.Journaling;

/// <summary>The <c>ConcurrencyStamp</c> that a write replaced, and the one that it gave the row.</summary>
internal sealed record StampChange(string Old, string New);
