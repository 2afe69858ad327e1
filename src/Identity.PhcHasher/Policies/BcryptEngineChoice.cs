using Identity.PhcHasher.Kdf;

namespace Identity.PhcHasher.Policies;

/// <summary>Which bcrypt engine a setting selects in this application, and why.</summary>
internal sealed record BcryptEngineChoice(bool IsBCryptNet, string Description)
{
    private static readonly Lazy<bool> BuiltInTest = new(() => BcryptSelfTest.Passes(BcryptSelfTest.BuiltIn));
    private static readonly Lazy<bool> BCryptNetTest = new(() => BcryptSelfTest.Passes(BcryptSelfTest.BCryptNet));

    /// <summary>Null when no engine that the setting allows passes its self-test.</summary>
    public static BcryptEngineChoice? For(BcryptEngine setting) =>
        For(setting, () => BuiltInTest.Value, () => BCryptNetTest.Value);

    public static BcryptEngineChoice? For(BcryptEngine setting, Func<bool> builtInPasses, Func<bool> bcryptNetPasses) =>
        setting switch
        {
            BcryptEngine.BCryptNet when bcryptNetPasses() => new(true, "BCryptNet, as configured"),
            BcryptEngine.BCryptNet when builtInPasses() =>
                new(false, "BuiltIn, because BCrypt.Net-Next could not be loaded or failed its self-test"),
            _ when builtInPasses() => new(false, "BuiltIn"),
            BcryptEngine.Auto when bcryptNetPasses() => new(true, "BCryptNet, because BuiltIn failed its self-test"),
            _ => null,
        };
}
