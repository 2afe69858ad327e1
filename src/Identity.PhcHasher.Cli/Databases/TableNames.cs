namespace Identity.PhcHasher.Cli.Databases;

/// <summary>The names of a user table and its two columns.</summary>
internal sealed record TableNames(string Table, string IdColumn, string HashColumn)
{
    public static TableNames OfIdentity { get; } = new("AspNetUsers", "Id", "PasswordHash");
}
