using Identity.PhcHasher.Recipes;

namespace Identity.PhcHasher.Formats;

/// <summary>A further reading that configuration adds to each reading of a format.</summary>
/// <param name="Format">The format that a match is credited to.</param>
/// <param name="Apply">Gives the further recipe, or null where the variant has no bearing.</param>
internal sealed record Variant(string Format, Func<Recipe, Recipe?> Apply)
{
    /// <summary>The settings that every format takes, for what a site did to a password before hashing it.</summary>
    public static string[] CommonSettings { get; } = ["PasswordEncoding", "PasswordTransform"];

    public static IEnumerable<Variant> Of(FormatDefinition format, FormatSettings settings)
    {
        foreach (var steps in Preparations(settings))
        {
            yield return new(format.Name, recipe => recipe.After([.. steps, StepKind.IfChanged]));
        }

        foreach (var quirk in format.Quirks.Where(settings.HasQuirk))
        {
            yield return new(format.Name, recipe => Quirks.Apply(quirk, recipe));
        }

        if (format == Argon2Format.Definition && settings.Has("Pepper"))
        {
            var key = settings.Secret("Pepper").Value;
            yield return new(
                format.Name,
                recipe => recipe.Function is Argon2Function argon2 ? recipe with { Function = argon2.WithKey(key) } : null);
        }
    }

    private static IEnumerable<InputStep[]> Preparations(FormatSettings settings)
    {
        InputStep[] transforms =
        [
            .. settings.Choices("PasswordTransform", "trim", "addslashes", "htmlspecialchars").Select(name => name switch
            {
                "trim" => StepKind.TrimPhp,
                "addslashes" => StepKind.AddSlashes,
                _ => StepKind.EscapeHtml,
            }),
        ];
        if (transforms.Length > 0)
        {
            yield return transforms;
        }

        if (settings.Choice("PasswordEncoding", "utf-8", "iso-8859-1") != "utf-8")
        {
            yield return [.. transforms, StepKind.Latin1];
        }
    }
}
