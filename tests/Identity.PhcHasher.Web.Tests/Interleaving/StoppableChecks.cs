using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Web.Tests.Interleaving;

/// <summary>A hash whose place at the gate is its salt, which tells a row's check from a decoy or a new hash.</summary>
internal sealed class StoppableFormat(string name, Gate gate) : IPasswordHashAlgorithm
{
    public const string Legacy = "old";
    public const string Current = "new";

    public string Name => name;

    public static string PlaceOf(ReadOnlyMemory<byte> salt) => Convert.ToHexString(salt.Span);

    public static string LegacyHashOf(string password)
    {
        var salt = RandomNumberGenerator.GetBytes(16);
        return Spell(Legacy, salt, HMACSHA256.HashData(salt, Encoding.UTF8.GetBytes(password)));
    }

    public bool TryParse(
        string stored, [NotNullWhen(true)] out HashRecipe? recipe, [NotNullWhen(true)] out byte[]? digest)
    {
        if (stored.Split(':') is [var prefix, var salt, var tag] && prefix == name)
        {
            recipe = CreateRecipe(Convert.FromHexString(salt));
            digest = Convert.FromHexString(tag);
            return true;
        }

        recipe = null;
        digest = null;
        return false;
    }

    public HashCost GetCost(HashRecipe recipe) => new() { Iterations = 1 };

    public void Derive(
        ReadOnlySpan<byte> password, HashRecipe recipe, Span<byte> digest, CancellationToken cancellationToken)
    {
        gate.PassAsync(PlaceOf(recipe.Salt)).Wait(cancellationToken);
        HMACSHA256.HashData(recipe.Salt.Span, password, digest);
    }

    public HashRecipe CreateRecipe(ReadOnlyMemory<byte> salt) => new(salt.Span, HMACSHA256.HashSizeInBytes);

    public string Write(HashRecipe recipe, ReadOnlySpan<byte> digest) => Spell(name, recipe.Salt.Span, digest);

    private static string Spell(string name, ReadOnlySpan<byte> salt, ReadOnlySpan<byte> digest) =>
        $"{name}:{Convert.ToHexString(salt)}:{Convert.ToHexString(digest)}";
}

/// <summary>The stock hasher, and one string that only it reads. Its place at the gate is that string.</summary>
internal sealed class StoppableEarlierHasher(IOptions<PasswordHasherOptions> options, Setup setup, Gate gate)
    : PasswordHasher<IdentityUser>(options)
{
    public const string Hash = "own:9f3b7c1e5a8d2f604b1c7e9a3d5f8b20";

    public override PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string password)
    {
        gate.PassAsync(hash).Wait();
        if (hash == Hash && password == Known.Password)
        {
            return setup.Row == RowKind.EarlierHashersAskingForRehash
                ? PasswordVerificationResult.SuccessRehashNeeded
                : PasswordVerificationResult.Success;
        }

        // The base throws on what is not base64.
        return hash.Contains(':') ? PasswordVerificationResult.Failed : base.VerifyHashedPassword(user, hash, password);
    }
}

/// <summary>An old system, which never learns of a reset. Its place at the gate is its rows' string.</summary>
internal sealed class StoppableExternalSystem(Gate gate) : IExternalPasswordCheck<IdentityUser>
{
    public const string Name = "directory";
    public const string Hash = $"$external${Name}";

    public async Task<bool> CheckAsync(IdentityUser user, string password, CancellationToken cancellationToken)
    {
        await gate.PassAsync(Hash);
        return password == Known.Password;
    }
}
