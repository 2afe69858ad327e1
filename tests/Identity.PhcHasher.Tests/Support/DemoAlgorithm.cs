using System.Globalization;
using System.Security.Cryptography;

namespace Identity.PhcHasher.Tests.Support;

/// <summary>An application's own algorithm: <c>demo:iterations:memory:salt:digest</c>, with hooks for tests.</summary>
internal sealed class DemoAlgorithm : IPasswordHashAlgorithm
{
    public string Name => "demo";

    public Action<HashRecipe> OnDerive { get; set; } = _ => { };

    /// <summary>A string that no password matches. Its iteration count can serve as a label.</summary>
    public static string Stored(long iterations, long memoryKiB = 0) =>
        $"demo:{iterations}:{memoryKiB}:00:{new string('0', 64)}";

    public bool TryParse(string stored, out HashRecipe recipe, out byte[] digest)
    {
        (recipe, digest) = (null, null);
        if (stored.Split(':') is not ["demo", var iterations, var memory, var salt, var hex])
        {
            return false;
        }

        digest = Convert.FromHexString(hex);
        recipe =
            new(Convert.FromHexString(salt), digest.Length, [new("i", Number(iterations)), new("m", Number(memory))]);
        return true;
    }

    public HashCost GetCost(HashRecipe recipe) =>
        new() { Iterations = recipe.Parameters["i"], MemoryKiB = recipe.Parameters["m"] };

    public void Derive(
        ReadOnlySpan<byte> password, HashRecipe recipe, Span<byte> digest, CancellationToken cancellationToken)
    {
        OnDerive(recipe);
        Rfc2898DeriveBytes.Pbkdf2(
            password, recipe.Salt.Span, digest, (int)recipe.Parameters["i"], HashAlgorithmName.SHA384);
    }

    public bool ProvesWholePassword(ReadOnlySpan<byte> password, HashRecipe recipe) => password is not [.., 0];

    public HashRecipe CreateRecipe(ReadOnlyMemory<byte> salt) => new(salt.Span, 32, [new("i", 10), new("m", 0)]);

    public string Write(HashRecipe recipe, ReadOnlySpan<byte> digest) =>
        $"demo:{recipe.Parameters["i"]}:{recipe.Parameters["m"]}:{Convert.ToHexString(recipe.Salt.Span)}:"
        + Convert.ToHexString(digest);

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);
}
