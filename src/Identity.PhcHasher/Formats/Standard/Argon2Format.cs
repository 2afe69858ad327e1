using Identity.PhcHasher.Encodings;

namespace Identity.PhcHasher.Formats;

/// <summary><c>$argon2id$v=19$m=,t=,p=$salt$tag</c>, with its parameters in any order.</summary>
internal static class Argon2Format
{
    public static FormatDefinition Definition { get; } = FormatDefinition.Of(
        "argon2", stored => stored.HasPrefix("$argon2id$", "$argon2i$", "$argon2d$"), stored => [Parse(stored)]) with
    {
        Settings = ["Pepper"],
    };

    public static Reading Parse(string stored)
    {
        MalformedHashException.ThrowUnless(Definition.Resembles(stored), "an Argon2 string is expected");
        return PhcForm.Read(PhcString.Parse(stored)) with { AssumedSettings = [] };
    }
}
