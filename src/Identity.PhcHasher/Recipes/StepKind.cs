namespace Identity.PhcHasher.Recipes;

/// <summary>What a step does to its input. The numbers are stored in wrapped hashes and never change.</summary>
internal enum StepKind
{
    Prepend = 1,
    Append = 2,
    PrependSecret = 3,
    AppendSecret = 4,
    Digest = 5,
    Hmac = 6,
    Hex = 7,
    Base64 = 8,
    Utf16 = 9,
    Latin1 = 10,
    LowBytes = 11,
    TrimUnicode = 12,
    TrimPhp = 13,
    AddSlashes = 14,
    EscapeHtml = 15,
    StopAtNul = 16,
    IfAtMost = 17,
    IfChanged = 18,
    BcryptUnterminated = 19,
    BcryptSignExtended = 20,
    BcryptWrappedAround = 21,
    BcryptUtf16Units = 22,
}

internal static class StepKinds
{
    public static bool TakesNumber(this StepKind kind) =>
        kind is StepKind.Digest or StepKind.Hmac or StepKind.IfAtMost or StepKind.BcryptWrappedAround;

    public static bool TakesData(this StepKind kind) => kind is StepKind.Prepend or StepKind.Append or StepKind.Hmac;

    /// <summary>The most by which the step multiplies its input's length.</summary>
    public static int Growth(this StepKind kind) => kind switch
    {
        StepKind.Hex or StepKind.Base64 or StepKind.Utf16 or StepKind.AddSlashes => 2,
        StepKind.EscapeHtml => 6,
        _ => 1,
    };
}
