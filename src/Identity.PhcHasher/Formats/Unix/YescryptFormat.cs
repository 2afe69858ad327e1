using Identity.PhcHasher.Encodings;

namespace Identity.PhcHasher.Formats;

/// <summary>Recognised only so that an operator learns what these rows are.</summary>
internal static class YescryptFormat
{
    public const string Cause = "yescrypt is unsupported; this user needs a password reset";

    public static FormatDefinition Definition { get; } = FormatDefinition.Of(
        "yescrypt", stored => stored.HasPrefix("$y$", "$gy$"), _ => throw new UnsupportedHashException(Cause));
}
