namespace Identity.PhcHasher.Cli.Import;

/// <summary>What <c>--map</c> can set, besides further columns of the table.</summary>
internal enum UserField
{
    Id,
    Name,
    Email,
    Confirmed,
    Hash,
    Plaintext,
    Disabled,
    Active,
    Expires,
}
