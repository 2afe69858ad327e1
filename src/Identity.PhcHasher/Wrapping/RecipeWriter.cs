using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Recipes;

namespace Identity.PhcHasher.Wrapping;

/// <summary>The number by which a wrapped hash names its inner function. These never change.</summary>
internal enum FunctionCode
{
    Argon2 = 1,
    Scrypt = 2,
    Bcrypt = 3,
    Pbkdf2 = 4,
    Digest = 5,
    Hmac = 6,
    Phpass = 7,
    Md5Crypt = 8,
    ShaCrypt = 9,
    Firebase = 10,
    Application = 11,
}

/// <summary>
/// Writes recipes as docs/pepper-and-wrapping.md specifies. A secret is written as its setting's name.
/// </summary>
internal sealed class RecipeWriter
{
    private readonly List<byte> _bytes = [];

    public byte[] ToArray() => [.. _bytes];

    public void Write(string format, int tagIndex, Recipe recipe)
    {
        Text(format).Numbers(tagIndex).Function(recipe.Function).Numbers(recipe.Steps.Length);
        foreach (var step in recipe.Steps)
        {
            Numbers((int)step.Kind);
            if (step.Kind.TakesNumber())
            {
                Numbers(step.Number);
            }

            if (step.Secret is { } secret)
            {
                Text(secret.Setting);
            }
            else if (step.Kind.TakesData())
            {
                Bytes(step.Data);
            }
        }
    }

    private RecipeWriter Function(HashFunction function) => function switch
    {
        Argon2Function f => Start(FunctionCode.Argon2, (int)f.Type, f.Version, f.MemoryKiB, f.Passes, f.Lanes)
            .Bytes(f.Salt).Numbers(f.Length).Bytes(f.AssociatedData),
        ScryptFunction f =>
            Start(FunctionCode.Scrypt, f.LogN, f.BlockSize, f.Parallelism).Bytes(f.Salt).Numbers(f.Length),
        BcryptFunction f => Start(FunctionCode.Bcrypt, f.Revision, f.Log2Rounds).Bytes(f.Salt),
        Pbkdf2Function f => Start(FunctionCode.Pbkdf2, f.Digest.Code, f.Iterations)
            .Bytes(f.Salt).Numbers(f.Length).Text(f.SaltSuffix?.Setting ?? ""),
        DigestFunction f => Start(FunctionCode.Digest, f.Digest.Code, f.Rounds),
        HmacFunction f => Start(FunctionCode.Hmac, f.Digest.Code).Bytes(f.Salt),
        PhpassFunction f => Start(FunctionCode.Phpass, f.Digest.Code, f.Log2Rounds).Bytes(f.Salt),
        Md5CryptFunction f => Start(FunctionCode.Md5Crypt).Bytes(f.Magic).Bytes(f.Salt),
        ShaCryptFunction f => Start(FunctionCode.ShaCrypt, f.Digest.Code, f.Rounds).Bytes(f.Salt),
        FirebaseFunction f => Start(FunctionCode.Firebase, f.Scrypt.LogN, f.Scrypt.BlockSize)
            .Bytes(f.Salt).Text(f.Separator.Setting).Text(f.SignerKey.Setting),
        ApplicationFunction f => f.Parameters.Aggregate(
            Start(FunctionCode.Application).Bytes(f.Salt).Numbers(f.Length, f.Recipe.Parameters.Count),
            (writer, parameter) => writer.Text(parameter.Key).Numbers(parameter.Value)),
        _ => throw new ArgumentException($"{function.Name} has no code.", nameof(function)),
    };

    private RecipeWriter Start(FunctionCode code, params ReadOnlySpan<long> numbers) =>
        Numbers((int)code).Numbers(numbers);

    private RecipeWriter Text(string text) => Bytes(Field.Text(text));

    private RecipeWriter Bytes(ReadOnlySpan<byte> bytes)
    {
        Numbers(bytes.Length);
        _bytes.AddRange(bytes);
        return this;
    }

    // Unsigned LEB128.
    private RecipeWriter Numbers(params ReadOnlySpan<long> numbers)
    {
        foreach (var number in numbers)
        {
            var rest = number;
            for (; rest >= 0x80; rest >>= 7)
            {
                _bytes.Add((byte)(rest | 0x80));
            }

            _bytes.Add((byte)rest);
        }

        return this;
    }
}
