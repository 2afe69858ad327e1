using System.Text;
using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Kdf;

namespace Identity.PhcHasher.Tests.Formats;

public sealed class BcryptCoreTests
{
    [Fact]
    public void Agrees_with_BCrypt_Net()
    {
        var random = new Random(7);
        var (salt, digest) = (new byte[16], new byte[23]);

        for (var length = 0; length < 90; length++)
        {
            var password = random.GetString(length % 2 == 0 ? "aZ9 ~" : "aé密\0", length);
            var cost = random.Next(4, 7);
            random.NextBytes(salt);
            using var key = BcryptKey.Standard(Encoding.UTF8.GetBytes(password));

            BcryptCore.Derive(key.Span, salt, cost, countermeasure: false, digest, default);

            var setting = $"$2b${cost:00}${Base64Dialect.Bcrypt.Encode(salt)}";
            Assert.Equal(
                BCrypt.Net.BCrypt.HashPassword(password, setting), setting + Base64Dialect.Bcrypt.Encode(digest));
        }
    }
}
