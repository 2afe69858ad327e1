namespace Identity.PhcHasher.Cli.Import;

/// <summary>A user's name and email, each also as Identity looks it up.</summary>
internal sealed record UserNames(string Name, string NormalizedName, string? Email, string? NormalizedEmail);
