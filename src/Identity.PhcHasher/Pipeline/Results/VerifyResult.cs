namespace Identity.PhcHasher;

/// <summary>The outcome of checking a password against a stored hash.</summary>
public sealed class VerifyResult
{
    internal VerifyResult(PasswordVerdict verdict, string? format = null, string? cause = null) =>
        (Verdict, Format, Cause) = (verdict, format, cause);

    /// <summary>How it ended.</summary>
    public PasswordVerdict Verdict { get; }

    /// <summary>Whether the password matches.</summary>
    public bool IsMatch => Verdict is PasswordVerdict.Valid or PasswordVerdict.ValidNeedsRehash;

    /// <summary>The format that read the string, or null if none did.</summary>
    public string? Format { get; }

    /// <summary>Why the password could not be checked, or null if it was. Safe to log.</summary>
    public string? Cause { get; }

    /// <summary>
    /// After <see cref="PasswordHashService.VerifyAndUpgradeAsync"/>, the string to save in place of the one that was
    /// checked. Null if there is nothing to save, and always with <see cref="PhcPasswordHasherOptions.ReadOnly"/>.
    /// </summary>
    public string? NewHash { get; internal init; }

    /// <summary>Whether the right password would have failed too, for a reason that an operator can fix.</summary>
    internal bool IsOperatorFault
    {
        get => field || Verdict == PasswordVerdict.KeyUnavailable;
        init;
    }

    /// <summary>Why a sign-in that needs a rehash has no <see cref="NewHash"/>. Safe to log.</summary>
    internal string? WhyNoNewHash { get; init; }

    /// <summary>Whether the earlier hasher asked for the rehash, and may have changed the user to suit it.</summary>
    internal bool IsRehashRequested { get; init; }

    internal static VerifyResult OutOfMemory(string? format, string cause) =>
        new(PasswordVerdict.OverLimit, format, cause) { IsOperatorFault = true };
}
