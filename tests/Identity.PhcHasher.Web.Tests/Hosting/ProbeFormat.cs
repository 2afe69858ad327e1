using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;

namespace Identity.PhcHasher.Web.Tests.Hosting;

/// <summary>A hash that records where it ran and can be stopped midway. It is legacy unless made the policy.</summary>
internal sealed class ProbeFormat : IPasswordHashAlgorithm
{
    public const string Algorithm = "probe";

    public string Name => Algorithm;

    public Checkpoint Checkpoint { get; } = new();

    public ConcurrentQueue<(string Password, bool OnPoolThread)> Runs { get; } = new();

    public static string HashOf(string password)
    {
        var salt = RandomNumberGenerator.GetBytes(16);
        return Spell(salt, HMACSHA256.HashData(salt, Encoding.UTF8.GetBytes(password)));
    }

    public bool TryParse(
        string stored, [NotNullWhen(true)] out HashRecipe? recipe, [NotNullWhen(true)] out byte[]? digest)
    {
        (recipe, digest) = stored.Split(':') is [Algorithm, var salt, var tag]
            ? (CreateRecipe(Convert.FromHexString(salt)), Convert.FromHexString(tag))
            : (null, null);
        return recipe is not null && digest is not null;
    }

    public HashCost GetCost(HashRecipe recipe) => new() { Iterations = 1 };

    public void Derive(
        ReadOnlySpan<byte> password, HashRecipe recipe, Span<byte> digest, CancellationToken cancellationToken)
    {
        Runs.Enqueue((Encoding.UTF8.GetString(password), Thread.CurrentThread.IsThreadPoolThread));
        Checkpoint.PassAsync().Wait(cancellationToken);
        HMACSHA256.HashData(recipe.Salt.Span, password, digest);
    }

    public HashRecipe CreateRecipe(ReadOnlyMemory<byte> salt) => new(salt.Span, HMACSHA256.HashSizeInBytes);

    public string Write(HashRecipe recipe, ReadOnlySpan<byte> digest) => Spell(recipe.Salt.Span, digest);

    private static string Spell(ReadOnlySpan<byte> salt, ReadOnlySpan<byte> digest) =>
        $"{Algorithm}:{Convert.ToHexString(salt)}:{Convert.ToHexString(digest)}";
}
