namespace Identity.PhcHasher.Web.Tests.Hosting;

internal static class Known
{
    public const string Name = "user@example.com";
    public const string Password = "Tr0ub4dor&3";
    public const string NewPassword = "An0ther-passw0rd";
    public const string WrongPassword = "n0t-The-password";

    /// <summary><see cref="Password"/>, as libxcrypt wrote it.</summary>
    public const string Bcrypt = "$2b$04$xdLPko7O1FoJlttbboa51uXp4tEBnLZU1Zawu6y8/sgpuRGDStMgO";

    public const string Argon2idPrefix = "$argon2id$v=19$";

    /// <summary>Only ends a test that would otherwise hang. Nothing is asserted about time.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
}
