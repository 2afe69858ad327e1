namespace BcryptLibrary;

/// <summary>Code that was compiled against one version of BCrypt.Net-Next, and cannot load the other.</summary>
public static class OwnBcrypt
{
    public static string Hash(string password) => BCrypt.Net.BCrypt.HashPassword(password, workFactor: 5);

    public static bool Verify(string password, string hash) => BCrypt.Net.BCrypt.Verify(password, hash);
}
