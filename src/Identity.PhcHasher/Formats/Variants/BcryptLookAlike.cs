using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Recipes;

namespace Identity.PhcHasher.Formats;

/// <summary>A format whose strings are plain bcrypt's, over a password that other steps prepared.</summary>
/// <param name="Name">Its name under <c>Legacy</c>.</param>
/// <param name="Setting">Its one setting.</param>
/// <param name="Configure">Gives the steps of each of its readings.</param>
internal sealed record BcryptLookAlike(string Name, string Setting, Func<FormatSettings, InputStep[][]> Configure)
{
    /// <summary>In the order in which their readings are tried.</summary>
    public static IReadOnlyList<BcryptLookAlike> All { get; } =
    [
        new("bcrypt-enhanced", "Prehash", Enhanced),
        new("devise", "Pepper", settings => [[InputStep.Append(settings.Secret("Pepper"))]]),
        new("pwd-hasher", "Pepper", PwdHasher),
    ];

    private static InputStep[][] Enhanced(FormatSettings settings) =>
    [
        .. settings.Digests("Prehash", DigestAlgorithm.Sha384)
            .Select(InputStep[] (digest) => [InputStep.Digest(digest), StepKind.Base64]),
    ];

    // A random digit went between password and pepper, and was not stored.
    private static InputStep[][] PwdHasher(FormatSettings settings)
    {
        var pepper = InputStep.Append(settings.Secret("Pepper", mayBeEmpty: true));
        return
        [
            .. "01234567".Select(InputStep[] (digit) =>
                [InputStep.Append([(byte)digit]), pepper, InputStep.Digest(DigestAlgorithm.Sha512), StepKind.Base64]),
        ];
    }
}
