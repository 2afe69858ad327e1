namespace Identity.PhcHasher;

/// <summary>The most that one call may ask for. Work counts over every reading of a string, and both layers.</summary>
public sealed class LimitOptions
{
    internal LimitOptions()
    {
    }

    /// <summary>Memory held at once. 2 GiB by default.</summary>
    public int MemoryKiB { get; set; } = 2 * 1024 * 1024;

    /// <summary>Memory times passes, for Argon2 and scrypt. 16 GiB by default.</summary>
    public int MemoryWorkKiB { get; set; } = 16 * 1024 * 1024;

    /// <summary>The base-2 logarithm of all bcrypt rounds. 18 by default.</summary>
    public int BcryptCost { get; set; } = 18;

    /// <summary>Iterations times blocks, for PBKDF2 and its kin. 100 million by default.</summary>
    public int Iterations { get; set; } = 100_000_000;

    /// <summary>Argon2 lanes. 255 by default.</summary>
    public int Lanes { get; set; } = 255;

    /// <summary>Characters in a stored string, without padding. 4,096 by default.</summary>
    public int StoredLength { get; set; } = 4096;

    /// <summary>UTF-8 bytes in a password. 4,096 by default.</summary>
    public int PasswordBytes { get; set; } = 4096;
}
