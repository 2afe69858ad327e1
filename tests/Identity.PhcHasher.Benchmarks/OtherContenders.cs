using System.Security.Cryptography;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>scrypt, bcrypt and PBKDF2 at OWASP's minimums, each with the peers that it is compared with.</summary>
internal sealed class OtherContenders
{
    private const int ScryptLogN = 17;
    private const int ScryptBlockSize = 8;
    private const int BcryptCost = 10;
    private const int Pbkdf2Iterations = 600_000;

    public StoredHash Scrypt { get; } = new(new PhcPasswordHasherOptions
    {
        Algorithm = HashAlgorithms.Scrypt,
        Scrypt = { LogN = ScryptLogN, BlockSize = ScryptBlockSize, Parallelism = 1 },
    });

    public StoredHash Bcrypt { get; } = new(new PhcPasswordHasherOptions
    {
        Algorithm = HashAlgorithms.Bcrypt,
        Bcrypt = { Cost = BcryptCost },
    });

    public StoredHash BcryptByBCryptNet { get; } = new(new PhcPasswordHasherOptions
    {
        Algorithm = HashAlgorithms.Bcrypt,
        Bcrypt = { Cost = BcryptCost, Engine = BcryptEngine.BCryptNet },
    });

    public StoredHash Pbkdf2 { get; } = new(new PhcPasswordHasherOptions
    {
        Algorithm = HashAlgorithms.Pbkdf2Sha256,
        Pbkdf2 = { Iterations = Pbkdf2Iterations },
    });

    public void LibsodiumScrypt()
    {
        byte[] password = StoredHash.PasswordBytes, salt = Scrypt.Salt, output = new byte[Scrypt.Digest.Length];
        StoredHash.Require(0 == Sodium.Scrypt(
            password, (nuint)password.Length, salt, (nuint)salt.Length,
            1ul << ScryptLogN, ScryptBlockSize, p: 1, output, (nuint)output.Length));
        Scrypt.RequireDigest(output);
    }

    public void BareBcrypt() => StoredHash.Require(BCrypt.Net.BCrypt.Verify(StoredHash.Password, Bcrypt.Text));

    public void LibxcryptBcrypt() => StoredHash.Require(Libxcrypt.Verify(Bcrypt.Text, StoredHash.Password));

    public void BarePbkdf2() => Pbkdf2.RequireDigest(Rfc2898DeriveBytes.Pbkdf2(
        StoredHash.Password, Pbkdf2.Salt, Pbkdf2Iterations, HashAlgorithmName.SHA256, Pbkdf2.Digest.Length));
}
