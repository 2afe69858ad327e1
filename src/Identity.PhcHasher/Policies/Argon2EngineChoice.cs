using Identity.PhcHasher.Kdf;

namespace Identity.PhcHasher.Policies;

/// <summary>Which Argon2 engine a setting selects on this machine, and why.</summary>
internal sealed record Argon2EngineChoice(bool IsKonscious, string Description)
{
    private static readonly Lazy<bool> SelfTest = new(VectorizedArgon2.PassesSelfTest);

    /// <summary>Null when the setting requires an engine that fails its self-test.</summary>
    public static Argon2EngineChoice? For(Argon2Engine setting) =>
        For(setting, VectorizedArgon2.IsAccelerated, () => SelfTest.Value);

    public static Argon2EngineChoice? For(Argon2Engine setting, bool hasVectorUnit, Func<bool> passesSelfTest) =>
        setting switch
        {
            Argon2Engine.Konscious => new(true, "Konscious, as configured"),
            Argon2Engine.Auto when !hasVectorUnit => new(true, "Konscious, because the CPU has no vector unit"),
            _ when passesSelfTest() => new(false, $"Vectorized ({VectorizedArgon2.PathName})"),
            Argon2Engine.Auto => new(true, "Konscious, because Vectorized failed its self-test"),
            _ => null,
        };
}
