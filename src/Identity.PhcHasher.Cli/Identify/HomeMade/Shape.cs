namespace Identity.PhcHasher.Cli.Identify.HomeMade;

/// <summary>An operand of an expression.</summary>
/// <param name="Code">How the expression writes it.</param>
/// <param name="IsText">Whether it is text, which a system may have encoded in more than one way.</param>
internal sealed record Part(string Code, bool IsText = true)
{
    public static Part Password { get; } = new("password");

    public static Part Pepper { get; } = new("pepper");
}

/// <summary>One way to take a stored string apart.</summary>
/// <param name="Layout">The <c>Layout</c> setting.</param>
/// <param name="DigestLength">In bytes; null for a bcrypt string.</param>
internal sealed record Shape(string Layout, int? DigestLength)
{
    public Part? Salt { get; init; }

    /// <summary>The value of the field <c>count</c>, if there is one.</summary>
    public int? Count { get; init; }

    public Join Join { get; init; } = Join.None;

    /// <summary>False for a guessed salt of an unusual length or form. Only plain digests are tried then.</summary>
    public bool IsLikely { get; init; } = true;
}
